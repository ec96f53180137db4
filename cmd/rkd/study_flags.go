package main

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rkdlab/core"
)

// studyFlags are a spec's flags and the columns', over an optional study file.
type studyFlags struct {
	*specFlags
	studyFile      string
	by, vary, each texts
}

func addStudyFlags(cmd *cobra.Command) *studyFlags {
	f := &studyFlags{specFlags: addSpecFlags(cmd)}
	cmd.Flags().Var(&f.vary, "vary",
		"Add a column that differs from the other flags in one `key=value`, such as bandwidth=500. Give it once for each.")
	cmd.Flags().Var(&f.each, "each",
		"Repeat every column for each value of a setting, as `key=a,b,c`. An empty place is the default. Several multiply.")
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
	study.Each, err = f.grid(study.Each)
	if err != nil {
		return study, err
	}
	var varied []core.StudyColumn
	for _, text := range f.vary {
		column, err := variation(text)
		if err != nil {
			return study, err
		}
		varied = append(varied, column)
	}
	if len(study.Columns) == 0 && varied != nil && !needsOne(withFirstValues(study), varied) {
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

// grid adds the flags' levels to a study's, in place of any with the same key.
func (f *studyFlags) grid(saved []core.Each) ([]core.Each, error) {
	levels := slices.Clone(saved)
	for _, text := range f.each {
		key, list, found := strings.Cut(text, "=")
		if !found {
			return nil, fmt.Errorf("--each takes a key and its values, such as bandwidth=5,10,15, not %q", text)
		}
		each, err := core.NewEach(key, list)
		if err != nil {
			return nil, fmt.Errorf("--each: %w", err)
		}
		at := slices.IndexFunc(saved, func(other core.Each) bool { return other.Key == each.Key })
		if at >= 0 {
			levels[at] = each
		} else {
			levels = append(levels, each)
		}
	}
	return levels, nil
}

// withFirstValues returns the shared spec with the grid's first values, which may complete it.
func withFirstValues(study core.Study) core.Spec {
	first := core.StudyColumn{Spec: map[string]any{}}
	for _, each := range study.Each {
		if len(each.Values) > 0 {
			first.Spec[each.Key] = each.Values[0]
		}
	}
	specs, err := core.Study{Spec: study.Spec, Columns: []core.StudyColumn{first}}.Specs()
	if err != nil {
		return study.Spec
	}
	return specs[0]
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
