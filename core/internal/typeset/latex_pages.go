package typeset

import (
	"cmp"
	"slices"
	"strings"
)

const (
	// A caption is in larger type, so that fewer digits fill its line.
	captionWidth = 60.0
	// captionWord is the widest unbroken word that lets a justified caption fit.
	captionWord = 20.0
)

// A float is a page or less of a sheet.
type float struct {
	parts  []block
	notes  []string
	height float64
}

// A pager fills floats.
type pager struct {
	page
	floats []float
	// blocks counts the parts that the columns are split into.
	blocks int
	// hyphens counts the words that are broken.
	hyphens int
}

// bestLayout splits the columns least, then takes the fewest pages, and then breaks the fewest words.
// Only for one of those does it use smaller type, or set intervals on two lines.
func bestLayout(s Sheet) (best *pager) {
	for _, form := range []Sheet{s, foldIntervals(s)} {
		for _, on := range pages {
			p := layOut(form, on)
			if best == nil || cmp.Or(p.blocks-best.blocks, len(p.floats)-len(best.floats), p.hyphens-best.hyphens) < 0 {
				best = p
			}
		}
	}
	return best
}

func layOut(s Sheet, on page) *pager {
	blocks := on.split(s)
	p := &pager{page: on, floats: []float{{height: on.caption(s).height}}, blocks: len(blocks)}
	for i, b := range blocks {
		after := 0.0
		if i == len(blocks)-1 {
			after = p.noteHeight(s.Notes)
		}
		p.addBlock(b, i > 0, after)
		p.hyphens += b.hyphens()
	}
	p.addNotes(s.Notes)
	return p
}

func (p *pager) last() *float             { return &p.floats[len(p.floats)-1] }
func (p *pager) fits(height float64) bool { return p.last().height+height <= p.height }

func (p *pager) turn() { p.floats = append(p.floats, float{height: p.continued().height}) }

// addBlock keeps a panel on one page if it can, the last with the note after it, and otherwise repeats its title.
func (p *pager) addBlock(b block, follows bool, after float64) {
	frame := b.head().height + b.foot().height
	room := p.height - p.continued().height - frame
	for i, panel := range b.Panels {
		title := b.panelTitle(panel.Title).height
		together := title
		for _, r := range panel.Rows {
			together += b.row(r).height
		}
		if together > room {
			together = title + b.row(panel.Rows[0]).height
		} else if i == len(b.Panels)-1 && together+after <= room {
			together += after
		}
		switch {
		case i == 0 && follows && !p.fits(frame+together), i > 0 && !p.fits(together):
			p.turn()
			p.openPart(b)
		case i == 0:
			p.openPart(b)
		}
		p.addPanel(b, panel)
	}
}

func (p *pager) openPart(b block) {
	b.Panels = nil
	p.last().parts = append(p.last().parts, b)
	p.last().height += b.head().height + b.foot().height
}

func (p *pager) addPanel(b block, panel Panel) {
	open := p.openPanel(b, panel.Title)
	for k, r := range panel.Rows {
		height := b.row(r).height
		if k > 0 && !p.fits(height) {
			p.turn()
			p.openPart(b)
			open = p.openPanel(b, strings.TrimSpace(panel.Title+" (continued)"))
		}
		open.Rows = append(open.Rows, r)
		p.last().height += height
	}
}

func (p *pager) openPanel(b block, title string) *Panel {
	part := &p.last().parts[len(p.last().parts)-1]
	part.Panels = append(part.Panels, Panel{Title: title})
	p.last().height += b.panelTitle(title).height
	return &part.Panels[len(part.Panels)-1]
}

func (p *pager) noteHeight(notes []string) float64 {
	return float64(lineCount(noteLead+" "+strings.Join(notes, " "), p.width))
}

// addNotes runs the note on to another page if it must.
func (p *pager) addNotes(notes []string) {
	for _, note := range notes {
		if !p.fits(p.noteHeight(slices.Concat(p.last().notes, []string{note}))) {
			p.turn()
		}
		p.last().notes = append(p.last().notes, note)
	}
}
