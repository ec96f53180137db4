package main

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// A writer spells Go types in TypeScript, and declares each named one when it first meets it.
// Reflection sees through aliases, so it does not matter which package declares a type.
type writer struct {
	refinements map[reflect.Type]refinement
	comments    comments
	// named holds the Go type behind each name, in any file.
	named map[string]reflect.Type
	// declarations and used are those of the file in hand, by name.
	declarations map[string]string
	used         map[string]bool
	errs         []error
}

func newWriter(refinements map[reflect.Type]refinement) *writer {
	return &writer{
		refinements: refinements, comments: comments{},
		named: map[string]reflect.Type{}, declarations: map[string]string{}, used: map[string]bool{},
	}
}

// borrowed lists the names that the file in hand uses and does not declare.
func (w *writer) borrowed() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(w.used)), func(name string) bool { return w.declarations[name] != "" })
}

// flush returns the declarations of the file in hand, and starts another.
func (w *writer) flush() string {
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(w.declarations)) {
		out.WriteString("\n" + w.declarations[name])
	}
	clear(w.declarations)
	clear(w.used)
	return out.String()
}

// problems lists what could not be written, and the refinements that name a key that is gone.
func (w *writer) problems() []error {
	errs := slices.Clone(w.errs)
	for t, r := range w.refinements {
		keys := slices.AppendSeq(slices.Collect(maps.Keys(r.types)), maps.Keys(r.optional))
		for _, key := range keys {
			if !slices.ContainsFunc(fieldsOf(t), func(f field) bool { return f.key == key && f.owner == t }) {
				errs = append(errs, fmt.Errorf("%v declares no key %q: correct its refinement", t, key))
			}
		}
	}
	return errs
}

func (w *writer) typeOf(t reflect.Type) string {
	if t.PkgPath() == "" {
		return w.spell(t)
	}
	name := cmp.Or(w.refinements[t].name, t.Name())
	w.used[name] = true
	switch other := w.named[name]; other {
	case t:
	case nil:
		w.named[name] = t
		w.declarations[name] = w.declare(name, t)
	default:
		w.errs = append(w.errs, fmt.Errorf("%v and %v are both called %s: give one another name in refinements", other, t, name))
	}
	return name
}

// spell writes out a type, whether or not it has a name.
func (w *writer) spell(t reflect.Type) string {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return "boolean"
	case kind == reflect.String:
		return "string"
	case reflect.Int <= kind && kind <= reflect.Float64:
		return "number"
	case kind == reflect.Interface:
		return "unknown"
	case kind == reflect.Pointer:
		return w.typeOf(t.Elem()) + " | null"
	case kind == reflect.Map:
		return "Record<string, " + w.typeOf(t.Elem()) + ">"
	case t == reflect.TypeFor[[2]float64]():
		w.used[pair] = true
		return pair
	case kind == reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{w.typeOf(t.Elem())}, t.Len()), ", ") + "]"
	case t == reflect.TypeFor[[]byte]():
		return "Uint8Array<ArrayBuffer>" // as engine.Download crosses
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Pointer:
		return "(" + w.typeOf(t.Elem()) + ")[]"
	case kind == reflect.Slice:
		return w.typeOf(t.Elem()) + "[]"
	}
	w.errs = append(w.errs, fmt.Errorf("%v has no TypeScript: use a named struct, or leave it out of the JSON", t))
	return "never"
}

func (w *writer) declare(name string, t reflect.Type) string {
	r := w.refinements[t]
	if err := w.comments.load(t.PkgPath()); err != nil {
		w.errs = append(w.errs, err)
	}
	comment := docComment(cmp.Or(r.comment, w.comments.ofType(t, name)), "")
	if t.Kind() != reflect.Struct {
		return fmt.Sprintf("%sexport type %s = %s;\n", comment, name, cmp.Or(r.values, w.spell(t)))
	}
	var body strings.Builder
	for _, f := range fieldsOf(t) {
		body.WriteString(w.member(f, r.readonly))
	}
	if body.Len() == 0 {
		return fmt.Sprintf("%sexport type %s = Record<string, never>;\n", comment, name)
	}
	return fmt.Sprintf("%sexport interface %s {\n%s}\n", comment, name, &body)
}

func (w *writer) member(f field, readonly bool) string {
	r := w.refinements[f.owner]
	t := f.Type
	if f.omitted {
		t = pointee(t) // nil is left out, and so is never null
	}
	spelled := w.typeOf(t)
	if readonly {
		spelled = w.readonly(t)
	}
	if refined, ok := r.types[f.key]; ok {
		spelled = strings.ReplaceAll(refined, "$", spelled)
	}
	key := f.key
	optional, ok := r.optional[f.key]
	if !ok {
		optional = f.omitted
	}
	if optional {
		key += "?"
	}
	if readonly {
		key = "readonly " + key
	}
	if err := w.comments.load(f.owner.PkgPath()); err != nil {
		w.errs = append(w.errs, err)
	}
	return fmt.Sprintf("%s  %s: %s;\n", docComment(w.comments.ofField(f), "  "), key, spelled)
}

// readonly spells a type with lists that cannot be changed.
func (w *writer) readonly(t reflect.Type) string {
	switch {
	case t.Kind() != reflect.Slice:
		return w.typeOf(t)
	case t.Elem().Kind() == reflect.Slice:
		return "readonly (" + w.readonly(t.Elem()) + ")[]"
	}
	return "readonly " + w.typeOf(t)
}
