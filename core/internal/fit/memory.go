package fit

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"rkdlab/core/internal/bandwidth"
	"rkdlab/core/internal/job"
	"rkdlab/core/internal/sample"
	"rkdlab/core/internal/schedule"
)

// Memory holds what the models of one job can share when they have the same rows. A nil Memory holds nothing.
type Memory struct {
	rows  sample.Keeper
	rule  *bandwidth.Rule
	ruled *Model // whose rule that is
	// schedules are those read on the sorted x that starts at scheduled, by treatment.
	schedules map[string]schedule.Schedule
	scheduled *float64
}

// maxShared is the most rows for which the pilot designs are worth their memory.
const maxShared = 4_000_000

// keeper returns the job's own, which outlasts it, or else the memory's.
func (memory *Memory) keeper(j *job.Job) *sample.Keeper {
	if k := sample.KeeperOf(j.Context()); k != nil || memory == nil {
		return k
	}
	return &memory.rows
}

// Rule returns the default rule for the model's bandwidths.
func (m *Model) Rule() *bandwidth.Rule {
	memory := m.memory
	if memory != nil && memory.ruled != nil && m.hasDesignsOf(memory.ruled) {
		return memory.rule
	}
	rule := bandwidth.New(m.Job, m.Sample.Rows, m.Kernel, m.Spec.Order)
	rule.Broken = m.Spec.Jump
	if memory != nil && len(m.Sample.X) <= maxShared {
		rule.Kept = map[[2]float64]*bandwidth.Pilot{}
		memory.rule, memory.ruled = rule, m
	}
	return rule
}

func (m *Model) hasDesignsOf(other *Model) bool {
	sameRows := &m.Sample.X[0] == &other.Sample.X[0] && slices.Equal(m.Sample.Weight, other.Sample.Weight)
	return sameRows && m.Kernel == other.Kernel && m.Spec.Order == other.Spec.Order && m.Spec.Jump == other.Spec.Jump
}

// scheduleRows is the most rows from which an estimate reads its treatment's schedule.
const scheduleRows = 50_000

// schedule returns the treatment's, in the running variable's own units.
func (m *Model) schedule() schedule.Schedule {
	memory := cmp.Or(m.memory, &Memory{})
	if memory.scheduled != &m.Sample.X[0] {
		memory.scheduled = &m.Sample.X[0]
		memory.schedules = map[string]schedule.Schedule{}
	}
	read, known := memory.schedules[m.Spec.Treatment]
	if !known {
		read = m.readSchedule()
		memory.schedules[m.Spec.Treatment] = read
	}
	return read
}

func (m *Model) readSchedule() schedule.Schedule {
	x := thin(m.Sample.X, scheduleRows)
	floats.AddConst(m.Sample.Kink, x)
	return schedule.Find(m.Job, x, thin(m.Sample.B, scheduleRows))
}
