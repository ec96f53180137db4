package sample

import (
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// A header is a table's columns, for the reading of a model.
type header struct{ table *table.Table }

func (h header) Names() (names []string) {
	for _, c := range h.table.Columns {
		names = append(names, c.Name)
	}
	return names
}

func (h header) Position(name string) (int, bool) {
	position, err := h.table.Find(name)
	return position, err == nil && !strings.HasPrefix(name, "#")
}

func (h header) IsText(position int) bool { return !h.table.Columns[position].Numeric }

// A rewrite is what a text means in R or Stata, in our own words.
type rewrite struct {
	// texts take the place of the one that was written. There are none if no formula says the same.
	texts         []string
	remedy, label string
}

// rewriteModel returns how to write a setting's text if it is model syntax, and otherwise nil.
func (d *drawer) rewriteModel(role, text string) *rewrite {
	if role != covariateRole && role != clusterRole && role != splitRole || d.isColumn(text) {
		return nil
	}
	terms := formula.Model(text, header{d.table})
	switch {
	case terms == nil:
		return nil
	case role == covariateRole:
		return rewriteCovariates(terms)
	}
	return rewriteGroups(role, text, terms)
}

func rewriteCovariates(terms []formula.Term) *rewrite {
	var texts []string
	for _, term := range terms {
		text := term.String()
		if text == "" {
			return &rewrite{remedy: formula.SlopesAdvice}
		}
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	list := strings.Join(texts, ", ")
	label := "Use " + list
	if len(texts) > words.Few {
		label = "Use these " + words.Count(len(texts), "covariate")
	}
	return &rewrite{texts, "For the model that R or Stata would fit, write " + list + ".", label}
}

// rewriteGroups is for a setting that takes one set of categories.
func rewriteGroups(role, text string, terms []formula.Term) *rewrite {
	var columns []string
	for _, term := range terms {
		for _, part := range term.Parts() {
			if !slices.Contains(columns, part) {
				columns = append(columns, part)
			}
		}
	}
	combined := "factor(" + strings.Join(columns, ", ") + ")"
	switch isCrossed := len(terms[len(terms)-1].Parts()) == len(columns); {
	case len(columns) == 1:
		return &rewrite{columns, "Write " + columns[0] + ".", "Use " + columns[0]}
	case isCrossed || role == splitRole:
		return &rewrite{[]string{combined}, "For each combination, write " + combined + ".", "Use " + combined}
	case strings.ContainsAny(text, "-/"): // year - age is a cohort, and no range of clusters
		return nil
	}
	remedy := fmt.Sprintf("There is no clustering in several ways at once: choose one, such as %s, or write %s for each combination.",
		columns[0], combined)
	return &rewrite{columns[:1], remedy, "Cluster on " + columns[0] + " alone"}
}

// adviseOnModel gives the refusal of a text that is model syntax the remedy of what to write.
func (d *drawer) adviseOnModel(refusal *message.Refusal, role, text string) {
	isOfSyntax := slices.Contains([]string{
		notice.FormulaSyntax, notice.UnknownColumn, notice.MisplacedFactor, notice.NotACondition, notice.TextAsNumber,
	}, refusal.Code)
	if !isOfSyntax {
		return
	}
	meant := d.rewriteModel(role, text)
	if meant != nil && !slices.Equal(meant.texts, []string{strings.TrimSpace(text)}) {
		refusal.Remedy = meant.remedy
	}
}

// operations name what each operator of a model computes as arithmetic.
var operations = map[string]string{"+": "sum", "-": "difference", "*": "product", "^": "power", "|": `"or" of conditions`}

// warnOfModel warns of a covariate, a cluster or a split that was computed as arithmetic, and that means something else in a model.
func (d *drawer) warnOfModel(c *column) {
	if c.node == nil || c.node.AsIs || c.node.Kind != formula.Operator || operations[c.node.Text] == "" {
		return
	}
	meant := d.rewriteModel(c.role, c.name)
	if meant == nil || d.changesNothing(c, meant) {
		return
	}
	reading := "was read as arithmetic, so the estimate adjusts for one number, the %s, and not for its terms."
	switch c.role {
	case clusterRole:
		reading = "was read as arithmetic, so rows share a cluster if they have the same %s."
	case splitRole:
		reading = "was read as arithmetic, so rows share a group if they have the same %s."
	}
	warning := message.Message{
		Code:     notice.ModelSyntax,
		Settings: []string{c.role},
		Cause:    words.Quote(c.name) + " " + fmt.Sprintf(reading, operations[c.node.Text]),
		Remedy:   fmt.Sprintf("%s If you mean the arithmetic, write I(%s).", meant.remedy, c.name),
	}
	if meant.texts != nil && c.role != splitRole { // a fix changes a spec, which does not hold the split
		warning.Fix = d.replacing(meant.label, c, meant.texts...)
	}
	d.warnings.Warn(warning)
}

// changesNothing reports whether a model and the arithmetic agree: on one term, or on a product whose factors are there anyway.
func (d *drawer) changesNothing(c *column, meant *rewrite) bool {
	terms := formula.Model(c.name, header{d.table})
	whole := terms[len(terms)-1]
	if len(terms) == 1 && len(whole.Categories) == 0 {
		return true
	}
	if c.role != covariateRole || !c.node.IsOperator("*") || meant.texts == nil || len(terms) != 1<<len(whole.Numbers)-1 {
		return false
	}
	if len(slices.Compact(slices.Clone(whole.Numbers))) == 1 { // age * age is a square
		return true
	}
	present := append([]string{d.spec.Running}, d.spec.Covariates...)
	isAbsent := func(factor string) bool {
		isIt := func(text string) bool { return d.isSame(text, factor) || d.isSame(text, "factor("+factor+")") }
		return !slices.ContainsFunc(present, isIt)
	}
	return !slices.ContainsFunc(whole.Numbers, isAbsent)
}

// isSame reports whether two texts differ only in spaces, quotes, outer brackets or a function's name.
func (d *drawer) isSame(a, b string) bool { return d.outline(a) == d.outline(b) }

func (d *drawer) outline(text string) string {
	if d.isColumn(text) {
		text = formula.QuoteName(text)
	}
	node, err := formula.Parse(text, d.isColumn)
	if err != nil {
		return text
	}
	var parts []string
	node.Find(func(n *formula.Node) bool {
		parts = append(parts, strings.ToLower(n.Text))
		return false
	})
	return strings.Join(parts, " ")
}

// replacing returns the fix that puts other texts in the place of a column's. A list gains none that it has.
func (d *drawer) replacing(label string, c *column, texts ...string) *message.Fix {
	inPlace := func(list []string) (changed []string) {
		for _, item := range list {
			if item != c.name {
				changed = append(changed, item)
				continue
			}
			for _, text := range texts {
				if !slices.Contains(list, text) {
					changed = append(changed, text)
				}
			}
		}
		return changed
	}
	switch c.role {
	case covariateRole:
		return d.fix(label, c.role, func(s *spec.Spec) { s.Covariates = inPlace(s.Covariates) })
	case whereKey:
		return d.fix(label, c.role, func(s *spec.Spec) { s.Where = inPlace(s.Where) })
	}
	return &message.Fix{Label: label, Texts: map[string][]string{c.role: texts}}
}
