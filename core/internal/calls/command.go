package calls

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/analysis"
	"rkdlab/core/table"
)

// Command returns the rkd command, for a POSIX shell, that estimates a spec on a file read with these options.
func Command(file string, options table.Options, spec core.Spec) string {
	return estimateCommand(file, options, spec).posix()
}

// PowerShellCommand is [Command] for PowerShell 7.3 or later. Earlier ones drop double quotes within a value.
func PowerShellCommand(file string, options table.Options, spec core.Spec) string {
	return estimateCommand(file, options, spec).powerShell()
}

// CompareCommand returns the rkd command that runs a study, for each shell.
// If flags cannot spell the study, the command reads it from studyFile, whose name opens with stem.
func CompareCommand(file string, options table.Options, study core.Study, stem string) (posix, powerShell, studyFile string) {
	line := commandLine{verb: "compare", file: file}
	if first, changes, ok := variations(study); ok {
		line.addSpec(first, func(core.Setting) string { return "" }) // a default may differ by column
		for _, change := range changes {
			line.add("vary", change)
		}
		for _, each := range study.Each {
			line.add("each", each.Key+"="+each.List())
		}
		line.add("by", study.By)
		line.addStyle(study.Table)
	} else {
		studyFile = stem + ".study.json"
		line.add("study", studyFile)
	}
	line.addOptions(options)
	return line.posix(), line.powerShell(), studyFile
}

// StudyCommand returns the rkd command that writes a study file's table in a format, for each shell.
func StudyCommand(file string, options table.Options, studyFile, format string) (posix, powerShell string) {
	line := commandLine{verb: "compare", file: file}
	line.add("study", studyFile)
	line.addOptions(options)
	line.add("format", format)
	return line.posix(), line.powerShell()
}

// variations spells a study as its first column and one KEY=VALUE for each later one, if that is all there is to it.
func variations(study core.Study) (first core.Spec, changes []string, ok bool) {
	specs, err := study.Specs()
	if err != nil || slices.ContainsFunc(study.Columns, func(c core.StudyColumn) bool { return c.Title != "" }) {
		return first, nil, false
	}
	if study.By != "" && !slices.Equal(specs[0].Where, study.Spec.Where) { // the groups are those of the shared rows
		return first, nil, false
	}
	hasEquals := func(text string) bool { return strings.Contains(text, "=") }
	noPanels := study.Table.Panels != nil && len(study.Table.Panels) == 0
	if noPanels || slices.ContainsFunc(slices.Collect(maps.Keys(study.Table.Names)), hasEquals) {
		return first, nil, false
	}
	for _, spec := range specs[1:] {
		change, found := variation(specs[0], spec)
		if !found {
			return first, nil, false
		}
		changes = append(changes, change)
	}
	return specs[0], changes, true
}

// variation finds the one KEY=VALUE that turns the first column into another, given what a column inherits.
func variation(first, other core.Spec) (change string, found bool) {
	var values map[string]any
	encoded, err := json.Marshal(other)
	if err != nil || json.Unmarshal(encoded, &values) != nil {
		return "", false
	}
	base := first.Texts()
	texts := other.Texts()
	for _, s := range core.Settings() {
		if len(texts[s.Key]) > 1 || slices.Equal(texts[s.Key], base[s.Key]) {
			continue
		}
		varied := core.StudyColumn{Spec: map[string]any{s.Key: values[s.Key]}}
		specs, err := core.Study{Spec: first, Columns: []core.StudyColumn{{}, varied}}.Specs()
		if err == nil && maps.EqualFunc(specs[1].Texts(), texts, slices.Equal) {
			return s.Flag + "=" + strings.Join(texts[s.Key], ""), true
		}
	}
	return "", false
}

type commandLine struct {
	verb, file string
	flags      [][2]string
}

func estimateCommand(file string, options table.Options, spec core.Spec) commandLine {
	line := commandLine{verb: "estimate", file: file}
	defaults := analysis.FindMethod(spec.Method).Defaults
	line.addSpec(spec, func(s core.Setting) string { return cmp.Or(defaults[s.Key], s.Default) })
	line.addOptions(options)
	return line
}

func (c *commandLine) add(flag, value string) {
	if value != "" {
		c.flags = append(c.flags, [2]string{"--" + flag + "=", value})
	}
}

// addSpec adds each setting whose text differs from unsaid, the text that the command assumes without the flag.
func (c *commandLine) addSpec(spec core.Spec, unsaid func(core.Setting) string) {
	texts := spec.Texts()
	for _, setting := range core.Settings() {
		for _, text := range texts[setting.Key] {
			if text != unsaid(setting) {
				c.add(setting.Flag, text)
			}
		}
	}
}

func (c *commandLine) addStyle(style core.TableStyle) {
	c.add("panels", strings.Join(style.Panels, ","))
	if style.Stars {
		c.add("stars", "true")
	}
	if style.Interval != nil {
		c.add("interval", strconv.FormatBool(*style.Interval))
	}
	if style.Decimals != nil {
		c.add("decimals", strconv.Itoa(*style.Decimals))
	}
	c.add("caption", style.Caption)
	c.add("note", style.Note)
	if style.NoteOnly {
		c.add("note-only", "true")
	}
	for _, column := range slices.Sorted(maps.Keys(style.Names)) {
		c.add("name", column+"="+style.Names[column])
	}
}

func (c *commandLine) addOptions(options table.Options) {
	c.add("sheet", options.Sheet)
	c.add("separator", options.Separator)
	c.add("decimal", options.Decimal)
	c.add("encoding", options.Encoding)
	if options.Header != 0 {
		c.add("header", strconv.Itoa(options.Header))
	}
}

// spell joins the command's words. word quotes a flag and its value for one shell.
func (c commandLine) spell(word func(flag, value string) string) string {
	if strings.HasPrefix(c.file, "-") {
		c.file = "./" + c.file
	}
	parts := []string{"rkd", c.verb, word("", c.file)}
	for _, flag := range c.flags {
		parts = append(parts, word(flag[0], flag[1]))
	}
	return strings.Join(parts, " ")
}

const wordSafe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

func (c commandLine) posix() string {
	return c.spell(func(flag, value string) string {
		if value != "" && strings.Trim(value, wordSafe+".,/-") == "" {
			return flag + value
		}
		return flag + "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	})
}

// powerShellQuotes doubles each character that PowerShell takes for a single quote.
var powerShellQuotes = strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")

// powerShell quotes a flag whole, since a bare one may be split at a point or a comma.
func (c commandLine) powerShell() string {
	return c.spell(func(flag, value string) string {
		if flag != "" && strings.Trim(value, wordSafe) == "" {
			return flag + value
		}
		return "'" + powerShellQuotes.Replace(flag+value) + "'"
	})
}
