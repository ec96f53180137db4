package main

import (
	"slices"

	"github.com/spf13/cobra"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

const estimateExample = `  rkd simulate --design paper --n 100000 --write sample.csv
  rkd estimate sample.csv --outcome y --running x --kink 0 --slope-left -1 --slope-right 1
  rkd estimate claims.dta --spec spec.json --where 'age >= 30' --format latex`

// dataCommand completes a command that applies a spec to a data file.
func dataCommand(cmd *cobra.Command, formats []string, work func(*table.Table, core.Spec, string) ([]byte, error)) *cobra.Command {
	flags := addSpecFlags(cmd)
	options := addReadingFlags(cmd)
	format := addFormatFlag(cmd, formats...)
	cmd.Args = oneFile
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		spec, err := flags.apply(core.Spec{})
		if err != nil {
			return err
		}
		if _, err := spec.Complete(); err != nil {
			return err
		}
		t, err := readTable(cmd, args[0], *options)
		if err != nil {
			return err
		}
		out, err := work(t, spec, *format)
		if *format == "text" {
			out = append(report.Reading(t), out...)
		}
		return emit(cmd, out, err)
	}
	return cmd
}

func estimateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "estimate FILE", Example: estimateExample,
		Short: "Estimate the effects, with uniform bands and tests",
		Long: "Estimate the effects, with uniform bands and tests.\n" +
			"FILE is delimited text, Stata .dta, R .rds or .RData, or Excel .xlsx, or - for standard input.\n" +
			"It may be in a zip archive, or packed with gzip, bzip2, xz or zstd.",
	}
	formats := []string{"text", "json", "csv", "latex", "markdown", "html", "plot"}
	return dataCommand(cmd, formats, func(t *table.Table, spec core.Spec, format string) ([]byte, error) {
		result, err := core.Estimate(cmd.Context(), t, spec)
		if err != nil {
			return nil, err
		}
		if !slices.Contains([]string{"text", "json", "markdown"}, format) { // the others have no room for them all
			for _, w := range result.Warnings {
				clearProgress()
				cmd.PrintErrln("rkd: warning:", w.Message)
			}
		}
		return report.Result(result, format)
	})
}

func diagnoseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "diagnose FILE",
		Short:   "Check the design: first stage, density, jumps, covariates, bandwidth and placebos",
		Example: "  rkd diagnose claims.dta --spec spec.json --covariates age,tenure",
	}
	formats := []string{"text", "json", "csv", "latex", "markdown", "html"}
	return dataCommand(cmd, formats, func(t *table.Table, spec core.Spec, format string) ([]byte, error) {
		checks, err := diagnose.Run(cmd.Context(), t, spec)
		if err != nil {
			return nil, err
		}
		return report.Checks(checks, format)
	})
}
