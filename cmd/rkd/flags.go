package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rkdlab/core"
	"rkdlab/core/table"
)

// texts is a flag that keeps each value that it is given.
type texts []string

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func (*texts) String() string { return "" }
func (*texts) Type() string   { return "value" }

// specFlags is a flag for each key of a Spec, over an optional spec file.
type specFlags struct {
	file   string
	values map[string]*texts
}

// addSpecFlags adds the flags of the given keys, or of all.
func addSpecFlags(cmd *cobra.Command, keys ...string) *specFlags {
	f := &specFlags{values: map[string]*texts{}}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.file, "spec", "", "A JSON `file` of settings. Flags override it.")
	for _, setting := range core.Settings() {
		if len(keys) > 0 && !slices.Contains(keys, setting.Key) {
			continue
		}
		help := setting.Help
		if len(setting.Choices) > 0 {
			help += " Choices: " + strings.Join(setting.Choices, ", ") + "."
		}
		if setting.Default != "" {
			help += " Default: " + setting.Default + "."
		}
		f.values[setting.Key] = &texts{}
		cmd.Flags().Var(f.values[setting.Key], setting.Flag, help)
		if setting.Default == "false" {
			cmd.Flags().Lookup(setting.Flag).NoOptDefVal = "true"
		}
	}
	return f
}

// apply returns a spec with the file's settings, and then the flags'.
func (f *specFlags) apply(spec core.Spec) (core.Spec, error) {
	if err := readJSON(f.file, &spec); err != nil {
		return spec, fmt.Errorf("spec file: %w", err)
	}
	for _, setting := range core.Settings() {
		given := f.values[setting.Key]
		if given != nil && len(*given) > 0 {
			if err := spec.Set(setting.Key, *given...); err != nil {
				return spec, err
			}
		}
	}
	return spec, nil
}

// readJSON reads a file, if one is named.
func readJSON(path string, into json.Unmarshaler) error {
	if path == "" {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return into.UnmarshalJSON(bytes.TrimPrefix(data, []byte("\uFEFF")))
}

func addReadingFlags(cmd *cobra.Command) *table.Options {
	o := &table.Options{}
	flags := cmd.Flags()
	flags.StringVar(&o.Sheet, "sheet", "",
		"The `name` of a workbook's sheet, an R object or a zip archive's file. Default: the first table.")
	flags.StringVar(&o.Separator, "separator", "", "The separator's `name`: comma, semicolon, tab, pipe or space. Default: detected.")
	flags.StringVar(&o.Decimal, "decimal", "", "The decimal `mark`: point or comma. Default: detected.")
	flags.StringVar(&o.Encoding, "encoding", "", "The text's `encoding`, such as utf-8 or windows-1251. Default: detected.")
	flags.IntVar(&o.Header, "header", 0, "The `line` of the column names, or -1 for none. Default: detected.")
	return o
}

// readTable reads a file, or standard input for "-".
func readTable(cmd *cobra.Command, path string, options table.Options) (*table.Table, error) {
	var data []byte
	info, err := os.Stat(path)
	switch {
	case path == "-":
		data, err = io.ReadAll(&limited{Reader: cmd.InOrStdin()})
	case err == nil:
		err = table.CheckSize(info.Size())
		if err == nil {
			data, err = os.ReadFile(path)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the data file: %w", err)
	}
	return table.Read(cmd.Context(), data, options)
}

// limited stops a stream once it is larger than a file may be.
type limited struct {
	io.Reader
	size int64
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	l.size += int64(n)
	return n, cmp.Or(table.CheckSize(l.size), err)
}

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one data file, not %d, and put quotes around values with spaces (%s --help has an example)",
			len(args), cmd.CommandPath())
	}
	return nil
}

// addFormatFlag adds --format, which is checked before any work is done.
func addFormatFlag(cmd *cobra.Command, formats ...string) *string {
	format := cmd.Flags().String("format", formats[0], "The output's `format`: "+strings.Join(formats, ", ")+".")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if !slices.Contains(formats, *format) {
			return fmt.Errorf("the format %q is unknown: use one of %s", *format, strings.Join(formats, ", "))
		}
		return nil
	}
	return format
}
