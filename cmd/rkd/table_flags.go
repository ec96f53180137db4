package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"rkdlab/core"
	"rkdlab/core/message"
)

// tableFlags shape a table for a paper, over the style of any study.
type tableFlags struct {
	set      *pflag.FlagSet
	given    core.TableStyle
	decimals int
	interval bool
	names    texts
}

// addTableFlags adds the flags that suit any table, and with estimates, those for a table of effects.
func addTableFlags(cmd *cobra.Command, estimates bool) *tableFlags {
	f := &tableFlags{set: pflag.NewFlagSet("table", pflag.ContinueOnError)}
	f.set.SortFlags = false
	if estimates {
		f.set.StringSliceVar(&f.given.Panels, "panels", nil,
			"The table's `panels`: effects' names, tests, differences, adjusted, sample, design, covariates and checks.")
		f.set.BoolVar(&f.given.Stars, "stars", false, "Mark p-values under 0.10, 0.05 and 0.01 in the table.")
		f.set.BoolVar(&f.interval, "interval", false, "Give each estimate's interval in the table, or with =false, give none.")
	}
	f.set.IntVar(&f.decimals, "decimals", 0, "The `number` of decimals in the table. Default: as the standard errors need.")
	f.set.StringVar(&f.given.Caption, "caption", "", "The table's caption, as `text`.")
	f.set.StringVar(&f.given.Note, "note", "", "The `text` that opens the table's note.")
	f.set.BoolVar(&f.given.NoteOnly, "note-only", false, "Leave the design and the method out of the note. Warnings stay.")
	f.set.Var(&f.names, "name", "What the table calls a column, as `column=name`. Give it once for each.")
	cmd.Flags().AddFlagSet(f.set)
	return f
}

// anyGiven reports whether the user has shaped the table.
func (f *tableFlags) anyGiven() (given bool) {
	f.set.VisitAll(func(flag *pflag.Flag) { given = given || flag.Changed })
	return given
}

// apply returns a style with the flags' changes.
func (f *tableFlags) apply(style core.TableStyle) (core.TableStyle, error) {
	changes := map[string]func(){
		"panels":    func() { style.Panels = f.given.Panels },
		"stars":     func() { style.Stars = f.given.Stars },
		"interval":  func() { style.Interval = &f.interval },
		"decimals":  func() { style.Decimals = &f.decimals },
		"caption":   func() { style.Caption = f.given.Caption },
		"note":      func() { style.Note = f.given.Note },
		"note-only": func() { style.NoteOnly = f.given.NoteOnly },
	}
	for flag, change := range changes {
		if f.set.Changed(flag) {
			change()
		}
	}
	names := map[string]string{}
	maps.Copy(names, style.Names)
	for _, text := range f.names {
		column, name, found := cutName(text)
		if !found {
			return style, fmt.Errorf("--name takes a column and what to call it, such as 'pers_total=Total staff', not %q", text)
		}
		names[column] = name
	}
	if len(names) > 0 {
		style.Names = names
	}
	return style, style.Check()
}

// cutName cuts at the first = that is no part of a comparison, so that a formula such as age >= 40 can be named.
func cutName(text string) (column, name string, found bool) {
	for i := 1; i < len(text); i++ {
		if text[i] == '=' && !strings.ContainsRune("<>!=", rune(text[i-1])) && !strings.HasPrefix(text[i:], "==") {
			return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:]), true
		}
	}
	return "", "", false
}

func isTable(format string) bool {
	return slices.Contains([]string{"text", "markdown", "latex", "html"}, format)
}

func warn(cmd *cobra.Command, warnings []message.Message) {
	clearProgress()
	for _, w := range warnings {
		cmd.PrintErrln("rkd: warning:", w.String())
	}
}
