package main

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// A field is one key of a struct's JSON.
type field struct {
	reflect.StructField
	// owner is the struct that declares it, which may be an embedded one.
	owner reflect.Type
	key   string
	// omitted says that the key is left out when the value is empty.
	omitted bool
}

// fieldsOf lists the keys that encoding/json writes. An embedded struct's are among them, unless the outer one has the same.
func fieldsOf(t reflect.Type) []field {
	var fields []field
	for f := range t.Fields() {
		tag := f.Tag.Get("json")
		key, rest, _ := strings.Cut(tag, ",")
		options := strings.Split(rest, ",")
		switch {
		case tag == "-":
		case f.Anonymous && key == "" && pointee(f.Type).Kind() == reflect.Struct:
			fields = append(fields, fieldsOf(pointee(f.Type))...)
		case f.IsExported():
			omitted := slices.Contains(options, "omitempty") || slices.Contains(options, "omitzero")
			fields = append(fields, field{StructField: f, owner: t, key: cmp.Or(key, f.Name), omitted: omitted})
		}
	}
	return slices.DeleteFunc(slices.Clone(fields), func(inner field) bool {
		hides := func(outer field) bool { return outer.owner == t && outer.key == inner.key }
		return inner.owner != t && slices.ContainsFunc(fields, hides)
	})
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}
