package table

import (
	"slices"

	"rkdlab/core/internal/job"
)

// columns returns the stretches between the gutters that are blank in every row.
func (a *aligned) columns(j *job.Job) (columns []stretch) {
	var inked []bool
	for line := range a.rows(j) {
		right := line.tokens[len(line.tokens)-1].right
		if right > maxRecord {
			return nil
		}
		inked = append(inked, make([]bool, max(0, right-len(inked)))...)
		for _, t := range line.tokens {
			for position := t.left; position < t.right; position++ {
				inked[position] = true
			}
		}
	}
	for position, ink := range inked {
		if ink && (position == 0 || !inked[position-1]) {
			columns = append(columns, stretch{left: position})
		}
		if ink {
			columns[len(columns)-1].right = position + 1
		}
	}
	if a.named {
		return a.joinWords(j, columns)
	}
	return columns
}

// A strip is what the rows hold in one stretch.
type strip struct {
	named, filled bool
	// hasText is set if some cell is a word, and repeats if two of the first cells start alike, as row names do not.
	hasText, repeats bool
	// apart is set if some line has several spaces between this stretch and the one before.
	apart bool
}

func (s strip) isNumeric() bool { return s.filled && !s.hasText }

func (a *aligned) survey(j *job.Job, columns []stretch) []strip {
	strips := make([]strip, len(columns))
	firsts := map[string]bool{}
	for line := range a.rows(j) {
		c := 0
		for i, t := range line.tokens {
			before := c
			for t.left >= columns[c].right {
				c++
			}
			s := &strips[c]
			s.apart = s.apart || i > 0 && c == before+1 && t.left > line.tokens[i-1].right+1
			if line.start == a.top.start {
				s.named = true
				continue
			}
			s.filled = true
			s.hasText = s.hasText || !startsAsValue(line.text[t.from:t.to]) && !line.isValue(t)
		}
		j.Tick(c)
		if line.start > a.top.start && len(firsts) < sampledRecords {
			first := string(line.text[line.tokens[0].from:line.tokens[0].to])
			strips[0].repeats = strips[0].repeats || firsts[first]
			firsts[first] = true
		}
	}
	return strips
}

// joinWords undoes the gutters inside a name or a text with spaces, which leave a stretch without cells or without a name.
// Such a stretch joins a neighbour that is always one space away, but no word joins a column of numbers.
func (a *aligned) joinWords(j *job.Job, columns []stretch) (joined []stretch) {
	strips := a.survey(j, columns)
	joinsNext := false
	for c, s := range strips {
		takes := func(neighbour int) bool {
			if s.named && s.filled || neighbour < 0 || neighbour == len(strips) {
				return false
			}
			return !strips[max(c, neighbour)].apart && (!s.filled || !strips[neighbour].isNumeric())
		}
		isRowNames := c == 0 && s.filled && !s.repeats
		fitsNext := takes(c+1) && !isRowNames
		fitsBefore := takes(c - 1)
		if joinsNext || fitsBefore && !fitsNext {
			joined[len(joined)-1].right = columns[c].right
		} else {
			joined = append(joined, columns[c])
		}
		// Only R sets names one space apart, and it aligns them on the right.
		joinsNext = fitsNext && (!fitsBefore || !s.filled)
	}
	return joined
}

// cells groups a line's tokens by column. Without columns, each is a cell.
func (l spacedLine) cells(columns []stretch) [][]token {
	if columns == nil {
		return slices.Collect(slices.Chunk(l.tokens, 1))
	}
	cells := make([][]token, len(columns))
	rest := l.tokens
	for c, column := range columns {
		n := 0
		for n < len(rest) && rest[n].left < column.right {
			n++
		}
		cells[c] = rest[:n]
		rest = rest[n:]
	}
	return cells
}

// linesUp reports whether the stretches are the table's columns: each has a name, but for row names,
// and none holds what look like two cells.
func (a *aligned) linesUp(j *job.Job, columns []stretch) bool {
	if len(columns) < 2 || len(columns) > limit.columns {
		return false
	}
	names := a.top.cells(columns)
	if a.named && slices.ContainsFunc(names[1:], func(name []token) bool { return len(name) == 0 }) {
		return false
	}
	for line := range a.rows(j) {
		j.Tick(len(columns))
		for c, cell := range line.cells(columns) {
			if len(cell) > 1 && line.isSeveralCells(cell, len(names[c]) > 1 || !a.named) {
				return false
			}
		}
	}
	return true
}

// isSeveralCells tells cells from the words of one text. Words may include a number, unless the column is in doubt.
func (l spacedLine) isSeveralCells(tokens []token, inDoubt bool) bool {
	values := 0
	for i, t := range tokens {
		if l.text[t.from] == '"' || i > 0 && t.left > tokens[i-1].right+1 {
			return true
		}
		if l.isValue(t) {
			values++
		}
	}
	return values == len(tokens) || inDoubt && values > 0
}
