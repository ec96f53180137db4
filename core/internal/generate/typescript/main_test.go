//go:build !js

package main

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"rkdlab/core"
	"rkdlab/core/message"
	"rkdlab/core/table"
)

func TestTheGeneratedFilesAreCurrent(t *testing.T) {
	t.Chdir("../../..")
	texts, err := files()
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range texts {
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s is stale: run go generate ./core", path)
		}
	}
}

type aliased = message.Message

type outer struct {
	*aliased
	Code    int           `json:"code"`
	Maybe   *float64      `json:"maybe"`
	Absent  *[2]float64   `json:"absent,omitempty"`
	Holes   []*int        `json:"holes"`
	Skipped chan struct{} `json:"-"`
}

func TestKeysFollowJSONThroughAliasesAndEmbedding(t *testing.T) {
	t.Chdir("../../..")
	w := newWriter(nil)
	w.typeOf(reflect.TypeFor[outer]())
	got := w.flush()
	for _, want := range []string{
		" */\n  remedy?: string;", "/** `remedy` ", "  code: number;",
		"  maybe: number | null;", "  absent?: Pair;", "  holes: (number | null)[];",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from %s", want, got)
		}
	}
	if strings.Contains(got, "code: string") || w.problems() != nil {
		t.Errorf("got %s, with the problems %v", got, w.problems())
	}
}

func TestWhatCannotBeWrittenIsAnError(t *testing.T) {
	t.Chdir("../../..")
	clash := newWriter(nil)
	clash.typeOf(reflect.TypeFor[core.Column]())
	clash.typeOf(reflect.TypeFor[table.Column]())
	gone := newWriter(map[reflect.Type]refinement{reflect.TypeFor[core.Bin](): {types: byKey{"z": "1"}}})
	nameless := newWriter(nil)
	nameless.typeOf(reflect.TypeFor[struct{ X int }]())
	for name, w := range map[string]*writer{"two types of one name": clash, "a key that is gone": gone, "a nameless struct": nameless} {
		if len(w.problems()) != 1 {
			t.Errorf("%s gives %v", name, w.problems())
		}
	}
}
