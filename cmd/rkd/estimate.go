package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

const estimateExample = `  rkd simulate --design paper --n 100000 --write sample.csv
  rkd estimate sample.csv --outcome y --running x --kink 0 --slope-left -1 --slope-right 1
  rkd estimate claims.dta --spec spec.json --where 'age >= 30' --format latex`

// A request is what a command is to work on, and how to write the answer.
type request struct {
	table  *table.Table
	spec   core.Spec
	format string
	// style is nil unless a flag shapes the table.
	style *core.TableStyle
}

// dataCommand completes a command that applies a spec to a data file. With estimates, its table is one of effects.
func dataCommand(cmd *cobra.Command, formats []string, estimates bool, work func(request) ([]byte, error)) *cobra.Command {
	flags := addSpecFlags(cmd)
	shape := addTableFlags(cmd, estimates)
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
		r := request{spec: spec, format: *format}
		if shape.anyGiven() {
			if !isTable(*format) || *format == "text" && !estimates {
				return fmt.Errorf("some flags shape a table, and %s is no table here: leave them out, or use --format latex", *format)
			}
			style, err := shape.apply(core.TableStyle{})
			if err != nil {
				return err
			}
			r.style = &style
		}
		r.table, err = readTable(cmd, args[0], *options)
		if err != nil {
			return err
		}
		out, err := work(r)
		if *format == "text" {
			out = append(report.Reading(r.table), out...)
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
	return dataCommand(cmd, formats, true, func(r request) ([]byte, error) {
		result, err := core.Estimate(cmd.Context(), r.table, r.spec)
		if err != nil {
			return nil, err
		}
		asTable := r.style != nil || r.format == "latex" || r.format == "html"
		if asTable || r.format == "csv" || r.format == "plot" { // these have no room for them all
			for _, w := range result.Warnings {
				clearProgress()
				cmd.PrintErrln("rkd: warning:", w.Message)
			}
		}
		if !asTable {
			return report.Result(result, r.format)
		}
		c := report.Alone(result)
		c.Study.Table = *cmp.Or(r.style, &core.TableStyle{})
		return writeTable(cmd, r.table, c, r.format)
	})
}

func diagnoseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "diagnose FILE",
		Short:   "Check the design: first stage, density, jumps, covariates, bandwidth and placebos",
		Example: "  rkd diagnose claims.dta --spec spec.json --covariates age,tenure",
	}
	formats := []string{"text", "json", "csv", "latex", "markdown", "html"}
	return dataCommand(cmd, formats, false, func(r request) ([]byte, error) {
		checks, err := diagnose.Run(cmd.Context(), r.table, r.spec)
		if err != nil {
			return nil, err
		}
		out, warnings, err := report.StyledChecks(checks, r.format, *cmp.Or(r.style, &core.TableStyle{}))
		warn(cmd, warnings)
		return out, err
	})
}
