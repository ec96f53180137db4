package typeset

import (
	"fmt"
	"strings"
)

const (
	// A caption is in larger type, so that fewer digits fill its line.
	captionWidth = 60.0
	// captionWord is the widest unbroken word that lets a justified caption fit.
	captionWord = 20.0
)

// A pager fills floats of a page or less.
type pager struct {
	page
	floats []piece
	// blocks counts the parts that the columns are split into.
	blocks int
}

// bestLayout splits the columns least, and then takes the fewest pages.
// Only for one of those does it use smaller type, or set intervals on two lines.
func bestLayout(s Sheet) (best *pager) {
	for _, form := range []Sheet{s, foldIntervals(s)} {
		for _, on := range pages {
			p := layOut(form, on)
			if best == nil || p.blocks < best.blocks || p.blocks == best.blocks && len(p.floats) < len(best.floats) {
				best = p
			}
		}
	}
	return best
}

func layOut(s Sheet, on page) *pager {
	title := clipped(s.Title)
	isBreak := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	label := strings.Join(strings.FieldsFunc(s.Label, isBreak), "-")
	caption := piece{
		fmt.Sprintf("\\caption{%s}\\label{tab:%s}\n\\smallskip\n", latex(title, captionWord), label),
		on.caption * float64(1+lineCount("Table 10: "+title, captionWidth)),
	}
	blocks := on.split(s)
	p := &pager{page: on, floats: []piece{caption}, blocks: len(blocks)}
	for i, b := range blocks {
		after := 0.0
		if i == len(blocks)-1 {
			after = p.noteHeight(strings.Join(s.Notes, " "))
		}
		p.addBlock(b, i > 0, after)
	}
	p.addNotes(s.Notes)
	return p
}

func (p *pager) last() *piece             { return &p.floats[len(p.floats)-1] }
func (p *pager) fits(height float64) bool { return p.last().height+height <= p.height }

func (p *pager) continued() piece {
	return piece{"{\\normalsize\\tablename~\\thetable{} (continued)\\par}\\smallskip\n", 1.5 * p.caption}
}

func (p *pager) turn() { p.floats = append(p.floats, p.continued()) }

// addBlock keeps a panel on one page if it can, the last with the note after it, and otherwise repeats its title.
func (p *pager) addBlock(b block, follows bool, after float64) {
	head := b.head()
	foot := piece{"\\bottomrule\n\\end{tabular}\\par\\smallskip\n", 2 * p.rule}
	room := p.height - p.continued().height - head.height - foot.height
	for i, panel := range b.Panels {
		title := b.panelTitle(panel.Title)
		rows := make([]piece, len(panel.Rows))
		height := title.height
		for k, r := range panel.Rows {
			rows[k] = b.row(r)
			height += rows[k].height
		}
		if height > room {
			height = title.height + rows[0].height
		} else if i == len(b.Panels)-1 && height+after <= room {
			height += after
		}
		switch {
		case i == 0:
			if follows && !p.fits(head.height+height+foot.height) {
				p.turn()
			}
			p.last().add(head)
		case !p.fits(height + foot.height):
			p.last().add(foot)
			p.turn()
			p.last().add(head)
		}
		p.last().add(title)
		for k, r := range rows {
			if k > 0 && !p.fits(r.height+foot.height) {
				p.last().add(foot)
				p.turn()
				p.last().add(head)
				p.last().add(b.panelTitle(panel.Title + " (continued)"))
			}
			p.last().add(r)
		}
	}
	if b.Panels != nil {
		p.last().add(foot)
	}
}

func (p *pager) noteHeight(text string) float64 { return float64(lineCount("Note: "+text, p.width)) }

// addNotes runs the note on to another page if it must.
func (p *pager) addNotes(notes []string) {
	lead := `\emph{Note:} `
	text := ""
	flush := func() {
		if text != "" {
			p.last().code += fmt.Sprintf("\\parbox{\\linewidth}{\\raggedright %s%s}\n", lead, latex(text, mostStub))
			lead = ""
			text = ""
		}
	}
	for _, note := range notes {
		if !p.fits(p.noteHeight(text + " " + note)) {
			flush()
			p.turn()
		}
		text = strings.TrimSpace(text + " " + note)
	}
	flush()
}
