package main

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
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
		Short: "Set outcomes, groups or methods side by side, with their differences",
		Example: `  rkd compare claims.dta --spec spec.json --by male --format latex
  rkd compare claims.dta --spec spec.json --vary 'outcome=log(weeks)' --vary method=cct
  rkd compare claims.dta --study study.json --panels mean,differences,design`,
	}
	flags := addStudyFlags(cmd)
	panels := cmd.Flags().StringSlice("panels", nil,
		"The table's `panels`: effects' names, differences, adjusted, design, covariates and checks. Default: all but the last two.")
	options := addReadingFlags(cmd)
	format := addFormatFlag(cmd, "text", "json", "csv", "latex", "markdown", "html")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		isTable := *format != "json" && *format != "csv"
		if *panels != nil && !isTable {
			return fmt.Errorf("--panels chooses the parts of a table, and %s has no panels: leave it out, or use another format", *format)
		}
		study, err := flags.study()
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
		chosen := report.TableOptions{Panels: *panels}
		if slices.Contains(*panels, "checks") {
			chosen.Checks, err = checkColumns(cmd.Context(), t, c)
			if err != nil {
				return err
			}
		}
		out, err := report.Table(c, *format, chosen)
		if *format == "text" {
			out = slices.Concat(report.Reading(t), []byte("\n"), out)
		}
		if err == nil && *format != "json" {
			warnOfColumns(cmd, c)
		}
		return emit(cmd, out, err)
	}
	return cmd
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
func warnOfColumns(cmd *cobra.Command, c *core.Comparison) {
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
				add(i, w.Message)
			}
		}
	}
	for _, d := range report.DescribeComparison(c).Differences {
		add(d.Column, d.Reason)
	}
	clearProgress()
	for _, message := range messages {
		cmd.PrintErrf("rkd: warning in %s: %s\n", strings.Join(columns[message], " "), message)
	}
}

// studyFlags are a spec's flags and the columns', over an optional study file.
type studyFlags struct {
	*specFlags
	studyFile string
	by, vary  texts
}

func addStudyFlags(cmd *cobra.Command) *studyFlags {
	f := &studyFlags{specFlags: addSpecFlags(cmd)}
	cmd.Flags().Var(&f.vary, "vary",
		"Add a column that differs from the other flags in one `key=value`, such as bandwidth=500. Give it once for each.")
	cmd.Flags().Var(&f.by, "by", "Repeat every column for each value of this `column` or formula.")
	cmd.Flags().StringVar(&f.studyFile, "study", "", "A JSON `file` of a study or a spec. Flags override what its columns share.")
	return f
}

func (f *studyFlags) study() (study core.Study, err error) {
	if err := readJSON(f.studyFile, &study); err != nil {
		return study, fmt.Errorf("study file: %w", err)
	}
	study.Spec, err = f.apply(study.Spec)
	if err != nil {
		return study, err
	}
	if len(f.by) > 1 {
		return study, fmt.Errorf("--by is given more than once: for combinations, use --by 'factor(%s)'", strings.Join(f.by, ", "))
	}
	if len(f.by) == 1 {
		study.By = f.by[0]
	}
	var varied []core.StudyColumn
	for _, text := range f.vary {
		column, err := variation(text)
		if err != nil {
			return study, err
		}
		varied = append(varied, column)
	}
	if len(study.Columns) == 0 && varied != nil && !needsOne(study.Spec, varied) {
		study.Columns = []core.StudyColumn{{}}
	}
	for _, column := range varied {
		own, _ := completed(study.Spec, column)
		repeats := func(c core.StudyColumn) bool {
			other, _ := completed(study.Spec, c)
			return reflect.DeepEqual(own, other)
		}
		if !slices.ContainsFunc(study.Columns, repeats) {
			study.Columns = append(study.Columns, column)
		}
	}
	return study, nil
}

// variation reads KEY=VALUE as a column. An empty value restores the default.
func variation(text string) (core.StudyColumn, error) {
	key, value, found := strings.Cut(text, "=")
	if !found {
		return core.StudyColumn{}, fmt.Errorf("--vary takes a key and a value, such as bandwidth=500, not %q", text)
	}
	var spec core.Spec
	if err := spec.Set(key, value); err != nil {
		return core.StudyColumn{}, fmt.Errorf("--vary: %w", err)
	}
	var values map[string]any
	data, err := json.Marshal(spec)
	if err == nil {
		err = json.Unmarshal(data, &values)
	}
	for _, setting := range core.Settings() {
		if key == setting.Flag {
			key = setting.Key
		}
	}
	return core.StudyColumn{Spec: map[string]any{key: values[key]}}, err
}

// completed returns a column's spec with its defaults, which are filled in even if it is refused.
func completed(shared core.Spec, column core.StudyColumn) (core.Spec, error) {
	specs, err := core.Study{Spec: shared, Columns: []core.StudyColumn{column}}.Specs()
	if err != nil {
		return core.Spec{}, err
	}
	return specs[0].Complete()
}

// needsOne reports whether a spec is incomplete for want of a key that a column gives.
func needsOne(shared core.Spec, columns []core.StudyColumn) bool {
	if _, err := shared.Complete(); err == nil {
		return false
	}
	given := shared.Texts()
	for _, column := range columns {
		for key := range column.Spec {
			if _, err := completed(shared, column); err == nil && given[key] == nil {
				return true
			}
		}
	}
	return false
}
