// Package policy reads a policy's schedule from the data: its kinks and jumps, and the slopes between them.
//
//	found, err := policy.Read(ctx, t, policy.Options{Running: "wage", Treatment: "benefit"})
//	spec := *found.Schedules[0].Kinks[0].Spec
//	spec.Outcome = "weeks"
//	result, err := core.Estimate(ctx, t, spec)
//
// No outcome plays a part, so finding a kink this way is no search for significance.
package policy

import (
	"bytes"
	"context"
	"encoding/json"

	"rkdlab/core"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/notice"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

// Options say where to look for a schedule.
type Options struct {
	// Running and Treatment are columns or formulas. If either is left out the numeric columns are scanned,
	// and only exact schedules with a kink are returned.
	Running   string `json:"running,omitempty"`
	Treatment string `json:"treatment,omitempty"`
	// Where holds conditions that every row used must meet.
	Where []string `json:"where,omitempty"`
	// By is a column or formula whose groups each have their own schedule. A scan tries the few-valued columns itself.
	By string `json:"by,omitempty"`
}

// UnmarshalJSON reads options strictly: an unknown key is an error.
func (o *Options) UnmarshalJSON(data []byte) error {
	type plain Options
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode((*plain)(o)); err != nil {
		return notice.Refuse(notice.MalformedSpec, "The schedule's options cannot be read ("+err.Error()+").",
			"Give running, treatment and by as texts, and where as a list of texts.")
	}
	return nil
}

// Report holds the schedules that were read, the best first, or one for each group.
type Report struct {
	Schema    int        `json:"schema"`
	Schedules []Schedule `json:"schedules"`
	// By made the groups, if there are any.
	By string `json:"by,omitempty"`
	// Pooled is present where the groups have a kink with the same slopes.
	Pooled *Pooled `json:"pooled,omitempty"`
	// Warnings say which rows were dropped, and where a column may have been misread.
	Warnings []message.Message `json:"warnings,omitempty"`
}

// Schedule is a treatment as a piecewise linear function of a running variable.
type Schedule struct {
	Running   string `json:"running"`
	Treatment string `json:"treatment"`
	// Group is as in "year = 2019", or null without groups.
	Group *string `json:"group"`
	Rows  int     `json:"rows"`
	// Exact says that four rows in five lie on it within the treatment's rounding. OnSchedule is that share.
	Exact      bool    `json:"exact"`
	OnSchedule float64 `json:"onSchedule"`
	// Kinks holds the kinks and jumps in order. A line and a smooth curve have none.
	Kinks []Kink `json:"kinks"`
	// Plot has the treatment's means in bins, and the schedule's corners as its Fit.
	Plot core.Plot `json:"-"`
}

// Kink is a place where a schedule bends, jumps or both. Each number is the roundest that the data allow.
type Kink struct {
	At float64 `json:"at"`
	// Range holds the places that a noisy schedule allows, with about 95% confidence.
	Range      *[2]float64 `json:"range,omitempty"`
	SlopeLeft  float64     `json:"slopeLeft"`
	SlopeRight float64     `json:"slopeRight"`
	Jump       float64     `json:"jump"`
	// Spec lacks only an outcome, and keeps the rows up to the neighbouring kinks and jumps.
	// It is fuzzy for a noisy schedule, and absent for a jump with no bend.
	Spec *core.Spec `json:"spec,omitempty"`
}

// Pooled is one design for several groups.
type Pooled struct {
	// Groups are those that have the kink. The others' rows are left out.
	Groups     []string `json:"groups"`
	SlopeLeft  float64  `json:"slopeLeft"`
	SlopeRight float64  `json:"slopeRight"`
	// Spec lacks only an outcome. Its running variable is a formula that centres each row on its group's kink, if those differ.
	Spec core.Spec `json:"spec"`
}

// Read finds the schedules of a table. Finding none is no error.
func Read(ctx context.Context, t *table.Table, o Options) (*Report, error) {
	return job.Run(ctx, func(j *job.Job) (*Report, error) {
		j.Stage("Reading the schedule", 1, 8*t.Rows+1_000_000)
		r := reader{job: j, table: t}
		if o.Running == "" || o.Treatment == "" {
			return r.scan(o)
		}
		return r.read(o)
	})
}
