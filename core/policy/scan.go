package policy

import (
	"slices"

	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/schedule"
	"rkdlab/core/message"
)

const (
	mostOffers = 5
	// mostSplits is the number of few-valued columns that are tried as groups.
	mostSplits = 12
	// Groups must bring this much more of the rows onto a schedule to be preferred to none.
	groupGain = 0.03
)

// scan looks for the pair on a subsample, and then reads it on all the rows.
func (r reader) scan(o Options) (*Report, error) {
	if o.By != "" {
		return r.scanGroups(o)
	}
	few, err := r.subsample(o)
	if err != nil {
		return nil, err
	}
	r.merges = true
	best := newReport()
	// bar is the share of rows that groups must better. A mere copy sets none.
	bar := 0.0
	for _, l := range few.leads(r.job, o, nil) {
		found, err := r.read(l.Options)
		if err != nil {
			return nil, err
		}
		if found.share() == 0 || len(best.Schedules) == mostOffers {
			continue
		}
		if bar == 0 && !l.isCopy {
			bar = found.share()
		}
		best.Schedules = append(best.Schedules, found.Schedules...)
		best.addWarnings(found)
	}
	for _, split := range r.splits(few) {
		if bar+groupGain >= 1 {
			break
		}
		o.By = split.name
		leads := slices.DeleteFunc(few.leads(r.job, o, split.largest), func(l lead) bool {
			return l.share <= bar+groupGain || l.isCopy && len(best.Schedules) > 0
		})
		// A column that we chose may make no groups, which is no fault of the caller's.
		found, err := r.firstGrouped(leads)
		if err == nil && found.share() > bar+groupGain {
			best = found
			bar = found.share()
		}
	}
	return best, r.job.Context().Err()
}

// scanGroups looks for the pair in each of the first few groups in turn.
func (r reader) scanGroups(o Options) (*Report, error) {
	groups, err := sample.Split(r.job, r.table, o.By, o.Where)
	if err != nil {
		return nil, err
	}
	for _, group := range groups[:min(len(groups), mostOffers)] {
		within := o
		within.Where = append(slices.Clip(o.Where), group.Condition)
		few, err := r.subsample(within)
		if err != nil {
			return nil, err
		}
		found, err := r.firstGrouped(few.leads(r.job, o, nil))
		if err != nil || found.share() > 0 {
			return found, err
		}
	}
	return newReport(), nil
}

// firstGrouped reads the best lead, by group.
func (r reader) firstGrouped(leads []lead) (*Report, error) {
	if len(leads) == 0 {
		return newReport(), nil
	}
	found, err := r.read(leads[0].Options)
	if err == nil && found.share() < 0.5 {
		return newReport(), nil
	}
	return found, err
}

// share returns the share of the rows that lie on an exact schedule with a kink: over all the groups, or else for the best pair.
func (r *Report) share() float64 {
	schedules := r.Schedules
	if r.By == "" {
		schedules = schedules[:min(1, len(schedules))]
	}
	on, rows := 0.0, 0
	for _, s := range schedules {
		rows += s.Rows
		if s.Exact && slices.ContainsFunc(s.Kinks, func(k Kink) bool { return k.Spec != nil }) {
			on += s.OnSchedule * float64(s.Rows)
		}
	}
	return on / float64(max(1, rows))
}

func (r *Report) addWarnings(other *Report) {
	for _, w := range other.Warnings {
		if !slices.ContainsFunc(r.Warnings, func(known message.Message) bool { return known.Cause == w.Cause }) {
			r.Warnings = append(r.Warnings, w)
		}
	}
}

// A split is a few-valued column, with the places in the subsample of its largest group.
type split struct {
	name    string
	levels  int
	largest []int
}

// splits returns the columns that could make groups. Those with two values come last, since most are no more than flags.
func (r reader) splits(few *subsample) (splits []split) {
	for c, column := range r.table.Columns {
		groups := map[string][]int{}
		own := split{name: column.Name}
		for i, row := range few.rows {
			r.job.Tick(8)
			cell := r.table.Cell(row, c)
			groups[cell] = append(groups[cell], i)
			if len(groups[cell]) > len(own.largest) {
				own.largest = groups[cell]
			}
			if len(groups) > sample.MaxGroups {
				break
			}
		}
		own.levels = len(groups)
		if own.levels >= 2 && own.levels <= sample.MaxGroups && len(own.largest) >= schedule.MinRows {
			splits = append(splits, own)
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return min(b.levels, 3) - min(a.levels, 3) })
	return splits[:min(len(splits), mostSplits)]
}
