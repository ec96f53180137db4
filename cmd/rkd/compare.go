package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/report"
	"rkdlab/core/table"
)

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "compare FILE", Args: oneFile,
		Short: "Set outcomes, groups or methods side by side, in a table for a paper",
		Example: `  rkd compare claims.dta --spec spec.json --by male --format latex
  rkd compare claims.dta --spec spec.json --each outcome=weeks,wage --each bandwidth=500,1000 --stars
  rkd compare claims.dta --spec spec.json --vary 'outcome=log(weeks)' --vary method=cct
  rkd compare claims.dta --study study.json --panels mean,differences,design`,
	}
	flags := addStudyFlags(cmd)
	shape := addTableFlags(cmd, true)
	options := addReadingFlags(cmd)
	format := addFormatFlag(cmd, "text", "json", "csv", "latex", "markdown", "html")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if cmd.Flags().Changed("panels") && !isTable(*format) {
			return fmt.Errorf("--panels chooses the parts of a table, and %s has no panels: leave it out, or use another format", *format)
		}
		study, err := flags.study()
		if err != nil {
			return err
		}
		study.Table, err = shape.apply(study.Table)
		if err != nil {
			return err
		}
		t, err := readTable(cmd, args[0], *options)
		if err != nil {
			return err
		}
		c, err := core.Compare(cmd.Context(), t, study)
		if err != nil {
			return err
		}
		out, err := writeTable(cmd, t, c, *format)
		if *format == "text" {
			out = slices.Concat(report.Reading(t), []byte("\n"), out)
		}
		if err == nil && *format != "json" {
			warnOfColumns(cmd, c, *format)
		}
		return emit(cmd, out, err)
	}
	return cmd
}

// writeTable runs the checks if the study's table has their panel.
func writeTable(cmd *cobra.Command, t *table.Table, c *core.Comparison, format string) (_ []byte, err error) {
	var options report.TableOptions
	if isTable(format) && slices.Contains(c.Study.Table.Panels, "checks") {
		options.Checks, err = checkColumns(cmd.Context(), t, c)
		if err != nil {
			return nil, err
		}
	}
	warn(cmd, report.TableWarnings(c, format, options))
	return report.Table(c, format, options)
}

func checkColumns(ctx context.Context, t *table.Table, c *core.Comparison) (_ []*diagnose.Report, err error) {
	checks := make([]*diagnose.Report, len(c.Columns))
	for i, column := range c.Columns {
		if column.Result == nil {
			continue
		}
		checks[i], err = diagnose.Run(ctx, t, column.Result.Spec)
		if err != nil {
			return nil, fmt.Errorf("the checks of column %d: %w", i+1, err)
		}
	}
	return checks, nil
}

// warnOfColumns gives the warnings and remedies that a table has no room for, each once.
func warnOfColumns(cmd *cobra.Command, c *core.Comparison, format string) {
	view := report.DescribeComparison(c)
	isShown := func(panel string) bool {
		if c.Study.Table.Panels != nil {
			return !isTable(format) || slices.Contains(c.Study.Table.Panels, panel)
		}
		return !isTable(format) || slices.ContainsFunc(view.Panels, func(p report.Panel) bool { return p.Key == panel && p.On })
	}
	var messages []string
	columns := map[string][]string{}
	add := func(i int, message string) {
		if message == "" {
			return
		}
		if columns[message] == nil {
			messages = append(messages, message)
		}
		columns[message] = append(columns[message], fmt.Sprintf("(%d)", i+1))
	}
	for i, column := range c.Columns {
		add(i, column.Reason)
		if column.Result != nil {
			for _, w := range column.Result.Warnings {
				if w.Critical || len(w.Effects) == 0 || slices.ContainsFunc(w.Effects, isShown) {
					add(i, w.Message)
				}
			}
		}
	}
	if isShown("differences") {
		for _, d := range view.Differences {
			add(d.Column, d.Reason)
		}
	}
	clearProgress()
	for _, message := range messages {
		cmd.PrintErrf("rkd: warning in %s: %s\n", strings.Join(columns[message], " "), message)
	}
}
