package main

import (
	"github.com/spf13/cobra"

	"rkdlab/core/policy"
	"rkdlab/core/report"
)

func scheduleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "schedule FILE", Args: oneFile,
		Short: "Find the policy's kinks, jumps and slopes in the data",
		Example: `  rkd schedule claims.csv
  rkd schedule claims.csv --running wage --treatment benefit --by year --format json`,
	}
	var options policy.Options
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Running, "running", "", "The `column` or formula that sets the policy. Default: found by a scan.")
	flags.StringVar(&options.Treatment, "treatment", "", "The policy's own `column` or formula. Default: found by a scan.")
	flags.StringArrayVar(&options.Where, "where", nil, "A `condition` that every row used must meet.")
	flags.StringVar(&options.By, "by", "", "A `column` or formula whose groups each have their own schedule.")
	reading := addReadingFlags(cmd)
	format := addFormatFlag(cmd, "text", "json")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		t, err := readTable(cmd, args[0], *reading)
		if err != nil {
			return err
		}
		found, err := policy.Read(cmd.Context(), t, options)
		if err != nil {
			return err
		}
		out, err := report.Schedules(found, *format)
		if *format == "text" {
			out = append(report.Reading(t), out...)
		}
		return emit(cmd, out, err)
	}
	return cmd
}
