package sample

import (
	"fmt"
	"math"
	"strings"

	"rkdlab/core/internal/formula"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
	"rkdlab/core/message"
)

// likelyUnit is the least second value of round that is likelier to be Stata's unit than R's number of decimals.
const likelyUnit = 5

// warnOfRounding warns of each round(x, k) outside I() that may mean Stata's multiples of k.
func (d *drawer) warnOfRounding(c *column) {
	var visit func(n *formula.Node)
	visit = func(n *formula.Node) {
		if n.AsIs {
			return
		}
		if n.Calls("round") && len(n.Args) == 2 && d.mayMeanUnit(n) {
			d.warnings.Warn(d.roundingWarning(c, n))
		}
		for _, arg := range n.Args {
			visit(arg)
		}
	}
	if c.node != nil && d.spec != nil {
		visit(c.node)
	}
}

// mayMeanUnit reports whether the two readings differ, and the decimals are many, change nothing, or are on Stata's data.
func (d *drawer) mayMeanUnit(round *formula.Node) bool {
	unit := round.Args[1].Value
	if unit < 1 {
		return false
	}
	before, err := formula.Evaluate(d.job, round.Args[0], source{d, &column{}})
	if err != nil {
		return false
	}
	after, err := formula.Evaluate(d.job, round, source{d, &column{}})
	if err != nil {
		return false
	}
	var changes, differs bool
	for row, value := range before.Values {
		d.job.Tick(2)
		if after.Fault(row) == 0 {
			changes = changes || after.Values[row] != value
			differs = differs || after.Values[row] != unit*math.Floor(value/unit+0.5)
		}
	}
	return differs && (!changes || unit >= likelyUnit || d.table.Reading.Format == "stata")
}

func (d *drawer) roundingWarning(c *column, round *formula.Node) message.Message {
	subject := round.Args[0].Source
	if round.Args[0].Kind == formula.Operator {
		subject = "(" + subject + ")"
	}
	unit := round.Args[1]
	multiples := fmt.Sprintf("%[1]s * floor(%[2]s / %[1]s + 0.5)", unit.Source, subject)
	before := c.name[:round.Start]
	after := c.name[round.Start+len(round.Source):]
	standsAlone := before+after == "" || strings.HasSuffix(before, "(") && strings.HasPrefix(after, ")")
	text := before + multiples + after
	if !standsAlone {
		text = before + "(" + multiples + ")" + after
	}
	return message.Message{
		Code:     notice.ModelSyntax,
		Settings: []string{c.role},
		Cause: fmt.Sprintf("%s was read as in R, to %s, and not as in Stata, to multiples of %s.",
			words.Quote(round.Source), words.Count(int(unit.Value), "decimal"), unit.Source),
		Remedy: fmt.Sprintf("For multiples, write %s. If you mean decimals, write I(%s).", multiples, round.Source),
		Fix:    d.replacing("Round to multiples of "+unit.Source, c, text),
	}
}
