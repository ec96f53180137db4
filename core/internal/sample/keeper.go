package sample

import (
	"context"
	"reflect"
	"slices"
	"sync/atomic"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/table"
)

// A Keeper holds the last sample, so that a change of any setting but the sample's own draws nothing again.
// It also holds the last sort, which outlasts a change of outcome. It is safe for concurrent use, and its zero value is ready.
type Keeper struct {
	drawn  atomic.Pointer[drawing]
	sorted atomic.Pointer[sorting]
}

// A drawing is a sample, with all that it was made from and all that was said of it. Nothing changes it.
type drawing struct {
	table            *table.Table
	asked, respelled spec.Spec
	sample           *Sample
	warnings         []notice.Warning
}

// ownSettings copies the settings that decide a sample. A drawer sees no others, so none can be missed here.
func ownSettings(s *spec.Spec) spec.Spec {
	return spec.Spec{
		Outcome: s.Outcome, Running: s.Running, Treatment: s.Treatment, Weights: s.Weights, Cluster: s.Cluster,
		Covariates: slices.Clone(s.Covariates), Where: slices.Clone(s.Where), Kink: new(*s.Kink), Donut: s.Donut,
	}
}

// find returns the last drawing if it serves, and otherwise frees its memory for the next.
func (k *Keeper) find(t *table.Table, asked spec.Spec) *drawing {
	if last := k.drawn.Load(); last != nil && last.table == t && reflect.DeepEqual(last.asked, asked) {
		return last
	}
	k.drawn.Store(nil)
	return nil
}

// Forget frees what is held.
func (k *Keeper) Forget() {
	k.drawn.Store(nil)
	k.sorted.Store(nil)
}

type keeperKey struct{}

// Keeping returns a context whose models all draw through one keeper. One that the context has already stays.
func Keeping(ctx context.Context, k *Keeper) context.Context {
	if KeeperOf(ctx) != nil {
		return ctx
	}
	return context.WithValue(ctx, keeperKey{}, k)
}

// KeeperOf returns the context's keeper, or nil.
func KeeperOf(ctx context.Context) *Keeper {
	k, _ := ctx.Value(keeperKey{}).(*Keeper)
	return k
}
