package calls

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/sample"
	"rkdlab/core/table"
)

// A dialect says how a language spells what a script needs.
type dialect struct {
	// canName and canQuote report whether it can hold a column's name, and a text.
	canName, canQuote func(string) bool
	refer, quote      func(string) string
	// forms spell functions, by name and number of arguments. $1 and $2 are the arguments.
	// A "whole" form is a line that gives the variable $1 a summary of $2.
	forms map[string]string
	// define is the form of a line that gives the variable $1 the values $2.
	define string
	// day spells a date as days since 1960, as all dates are counted.
	day func(iso string) string
	// hasUnknown is set if a comparison with a missing value is itself missing, as it is for us.
	hasUnknown bool
}

// A script turns a Result's columns and conditions into a language's variables.
type script struct {
	dialect
	result *core.Result
	// facts is empty for a Result that has none.
	facts core.Facts
	// header has the columns that the estimate read, and no rows.
	header table.Table

	// inputs are the variables that the data must hold, and definitions the lines that make others.
	inputs      []*input
	definitions []string
	// made counts the names that newName has tried.
	made int
	// required are the variables that every row must have.
	required []string
	notes    []string
	// failed is set once the formula in hand has a part that the language cannot spell.
	failed bool
}

// An input is a column, or a variable that the user is asked to make.
type input struct {
	core.ColumnFacts
	column, name string
	// isNumber and isCounted are set once it is used as numbers, and for more than a comparison with a constant.
	isNumber, isCounted bool
}

func newScript(d dialect, r *core.Result) *script {
	s := &script{dialect: d, result: r}
	if r.Sample.Facts != nil {
		s.facts = *r.Sample.Facts
	} else {
		s.note("This result does not say how the file holds its values, so floats, labels and grids may give other numbers.")
	}
	for _, name := range r.Sample.Columns {
		s.header.Columns = append(s.header.Columns, table.Column{Name: name})
	}
	return s
}

// Column finds a name among the columns that the estimate read.
func (s *script) Column(text string) (name string, found bool) {
	index, err := s.header.Find(text)
	if err != nil {
		return "", false
	}
	return s.header.Columns[index].Name, true
}

func (s *script) isColumn(text string) bool {
	_, found := s.Column(text)
	return found
}

func (s *script) namesColumn(n *formula.Node) bool { return n.IsName() && s.isColumn(n.Text) }

// factsOf has no Kind unless the node names a column that the Result describes.
func (s *script) factsOf(n *formula.Node) core.ColumnFacts {
	if !n.IsName() {
		return core.ColumnFacts{}
	}
	name, _ := s.Column(n.Text)
	return s.facts.Columns[name]
}

func (s *script) holdsText(n *formula.Node) bool { return sample.HoldsText(s.factsOf(n).Kind) }

// read returns the input for a node that names a column.
func (s *script) read(n *formula.Node) *input {
	column, _ := s.Column(n.Text)
	if i := slices.IndexFunc(s.inputs, func(in *input) bool { return in.column == column }); i >= 0 {
		return s.inputs[i]
	}
	in := &input{ColumnFacts: s.facts.Columns[column], column: column, name: column}
	if !s.canName(column) {
		in.name = s.ask("the values of " + commented(column))
	}
	if in.Kind == sample.KindSpelled {
		s.note("Read " + commented(column) + " as text, since its spelling matters.")
	}
	s.inputs = append(s.inputs, in)
	return in
}

func (s *script) note(text string) { s.notes = append(s.notes, text) }

func (s *script) newName() string {
	s.made++
	name := "rkd_" + strconv.Itoa(s.made)
	if s.isColumn(name) {
		return s.newName()
	}
	return name
}

// ask names a new variable, and notes that the user must make it.
func (s *script) ask(meaning string) (name string) {
	name = s.newName()
	s.note(fmt.Sprintf("First make a variable %s that holds %s.", name, meaning))
	return name
}

// standIn asks the user for what the language cannot be trusted to compute as we do.
func (s *script) standIn(meaning string) string {
	name := s.ask(meaning)
	s.inputs = append(s.inputs, &input{name: name})
	return s.refer(name)
}

// define makes a variable before any row is dropped.
func (s *script) define(code string) string {
	variable := s.refer(s.newName())
	s.definitions = append(s.definitions, fill(s.dialect.define, variable, code))
	return variable
}

// require notes that rows without a value of the variable are dropped, and returns it.
func (s *script) require(variable string) string {
	if !slices.Contains(s.required, variable) {
		s.required = append(s.required, variable)
	}
	return variable
}

// parse returns the tree of a setting that is a column or a formula, or nil.
func (s *script) parse(text string) *formula.Node {
	if s.isColumn(text) {
		return &formula.Node{Kind: formula.Name, Text: text, Source: text}
	}
	n, err := formula.Parse(text, s.isColumn)
	if err != nil {
		return nil
	}
	return n
}

// variable returns a setting's numbers.
func (s *script) variable(text string) string { return s.numbersOf(s.parse(text), text) }

func (s *script) numbersOf(n *formula.Node, text string) string {
	s.failed = n == nil
	code := ""
	if n != nil {
		code = s.number(n)
	}
	switch {
	case s.failed:
		code = s.standIn("the values of " + commented(text))
	case !n.IsName() || s.holdsText(n):
		code = s.define(code)
	}
	return s.require(code)
}

// parts returns the variables whose combinations are a setting's categories.
func (s *script) parts(text string) (variables []string, isText []bool) {
	n := s.parse(text)
	if n == nil {
		return []string{s.numbersOf(nil, text)}, []bool{false}
	}
	args := []*formula.Node{n}
	if n.Calls("factor") {
		args = n.Args
	}
	for _, arg := range args {
		isSpelled := s.holdsText(arg) || s.namesColumn(arg) && s.factsOf(arg).Kind == ""
		if isSpelled {
			variables = append(variables, s.require(s.refer(s.read(arg).name)))
		} else {
			variables = append(variables, s.numbersOf(arg, arg.Source))
		}
		isText = append(isText, isSpelled)
	}
	return variables, isText
}

// typedLength is the most characters in a number that every language reads, or computes, to the same bits.
const typedLength = 12

// isBase returns the condition that a row is in the base category, or nothing if that is not known.
func (s *script) isBase(parts []string, isText []bool, values []string) string {
	if len(values) != len(parts) {
		return ""
	}
	var tests []string
	for i, value := range values {
		switch {
		case isText[i] && !s.canQuote(value):
			s.note("The base category should hold " + commented(value) + ", which this script cannot spell.")
			return ""
		case isText[i]:
			tests = append(tests, parts[i]+" == "+s.quote(value))
		case len(value) > typedLength && strings.Contains(value, "."):
			tests = append(tests, fmt.Sprintf("abs(%s / %s - 1) < 1e-14", parts[i], value))
		default:
			tests = append(tests, parts[i]+" == "+value)
		}
	}
	return strings.Join(tests, " & ")
}

// commented quotes text so that nothing in it ends a comment, opens another, or expands as a Stata macro.
func commented(text string) string {
	return strings.NewReplacer("/*", `/\x2a`, "//", `/\x2f`, "`", `\x60`, "$", `\x24`).Replace(strconv.Quote(text))
}

// comments returns the lines that open a script.
func (s *script) comments(mark string, opening ...string) (lines []string) {
	for _, line := range slices.Concat(opening, s.notes) {
		lines = append(lines, mark+" "+line)
	}
	return lines
}
