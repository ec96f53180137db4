package engine

import (
	"context"
	"slices"

	"rkdlab/core"
	"rkdlab/core/internal/reading"
	"rkdlab/core/policy"
)

// ScheduleRequest reads the schedules of a table.
type ScheduleRequest struct {
	OnTable
	Options policy.Options `json:"options"`
}

func readSchedules(ctx context.Context, t openTable, r ScheduleRequest) (*policy.Report, error) {
	return policy.Read(ctx, t.table, r.Options)
}

// FindSchedulesRequest looks for designs to offer. A column that is left out is scanned for.
type FindSchedulesRequest struct {
	OnTable
	Running   string `json:"running,omitempty"`
	Treatment string `json:"treatment,omitempty"`
}

// Offers holds the schedules with a kink, the best first. Unsuitable data have none.
type Offers struct {
	Offers []Offer `json:"offers"`
}

// Offer is a schedule in words and as a picture, with the designs that it allows.
type Offer struct {
	Sentence string `json:"sentence"`
	// Plot has the schedule's corners as its fit. With groups it is the largest one's, which YLabel names.
	Plot   core.Plot     `json:"plot"`
	XLabel string        `json:"xLabel"`
	YLabel string        `json:"yLabel"`
	Kinks  []OfferedKink `json:"kinks"`
	Pooled *OfferedPool  `json:"pooled,omitempty"`
}

// OfferedKink is one kink's design, which lacks only an outcome.
type OfferedKink struct {
	At    float64 `json:"at"`
	Label string  `json:"label"`
	Texts Texts   `json:"texts"`
}

// OfferedPool is the design that centres each group on its own kink.
type OfferedPool struct {
	Label string `json:"label"`
	Texts Texts  `json:"texts"`
}

func findSchedules(ctx context.Context, t openTable, r FindSchedulesRequest) (*Offers, error) {
	reply := &Offers{Offers: []Offer{}}
	found, err := policy.Read(ctx, t.table, policy.Options{Running: r.Running, Treatment: r.Treatment})
	if err != nil {
		return reply, ctx.Err() // nobody asked for a refusal
	}
	if found.By != "" {
		reply.Offers = append(reply.Offers, offerGroups(found))
		return reply, nil
	}
	for _, s := range found.Schedules {
		offer := offerSchedule(s)
		if len(offer.Kinks) > 0 {
			reply.Offers = append(reply.Offers, offer)
		}
	}
	return reply, nil
}

func offerSchedule(s policy.Schedule) Offer {
	offer := Offer{Sentence: reading.ScheduleSentence(s), Plot: s.Plot, XLabel: s.Running, YLabel: s.Treatment, Kinks: []OfferedKink{}}
	group := ""
	if s.Group != nil {
		group = " (" + *s.Group + ")"
	}
	offer.YLabel += group
	for i, k := range s.Kinks {
		if k.Spec != nil {
			offer.Kinks = append(offer.Kinks, OfferedKink{At: k.At, Label: reading.KinkLabel(s, i) + group, Texts: k.Spec.Texts()})
		}
	}
	return offer
}

// offerGroups offers the pooled design, or failing that the kinks of the group that it shows.
func offerGroups(r *policy.Report) Offer {
	shown := func(s policy.Schedule) int { return s.Rows * min(1, len(s.Kinks)) }
	offer := offerSchedule(slices.MaxFunc(r.Schedules, func(a, b policy.Schedule) int { return shown(a) - shown(b) }))
	offer.Sentence = reading.GroupsSentence(r)
	if r.Pooled != nil {
		offer.Kinks = []OfferedKink{}
		offer.Pooled = &OfferedPool{Label: reading.PooledLabel(r), Texts: r.Pooled.Spec.Texts()}
	}
	return offer
}
