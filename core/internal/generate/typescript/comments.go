package main

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// comments holds the doc comments of packages, by import path, and then by Type or Type.Field.
type comments map[string]map[string]string

// load reads a package of this module, unless it has been read. The working folder is core's.
func (c comments) load(path string) error {
	if c[path] != nil {
		return nil
	}
	c[path] = map[string]string{}
	pkg, err := build.ImportDir(filepath.Join("..", strings.TrimPrefix(path, "rkdlab/")), 0)
	if err != nil {
		return err
	}
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(pkg.Dir, name), nil, parser.ParseComments)
		if err != nil {
			return err
		}
		for _, declaration := range file.Decls {
			if group, ok := declaration.(*ast.GenDecl); ok && group.Tok == token.TYPE {
				collect(c[path], group)
			}
		}
	}
	return nil
}

func collect(texts map[string]string, group *ast.GenDecl) {
	for _, spec := range group.Specs {
		t := spec.(*ast.TypeSpec)
		texts[t.Name.Name] = t.Doc.Text()
		if len(group.Specs) == 1 {
			texts[t.Name.Name] += group.Doc.Text()
		}
		body, isStruct := t.Type.(*ast.StructType)
		if !isStruct {
			continue
		}
		above := ""
		for _, f := range body.Fields.List {
			own := f.Doc.Text() + f.Comment.Text()
			if own != "" {
				above = own
			}
			for _, name := range f.Names {
				// One comment may serve several fields, as in "Left and Right count the rows".
				if own != "" || slices.Contains(word.FindAllString(above, -1), name.Name) {
					texts[t.Name.Name+"."+name.Name] = above
				}
			}
		}
	}
}

var (
	word    = regexp.MustCompile(`\w+`)
	docLink = regexp.MustCompile(`\[([A-Z][\w.]*)\]`)
)

// ofType returns a type's comment, under its name in TypeScript.
func (c comments) ofType(t reflect.Type, name string) string {
	return translate(c[t.PkgPath()][t.Name()], map[string]string{t.Name(): name, "nil": "null"})
}

// ofField returns a field's comment, with keys in place of the names of the struct's fields.
func (c comments) ofField(f field) string {
	words := map[string]string{"nil": "null"}
	if f.omitted && f.Type.Kind() == reflect.Pointer {
		words["nil"] = "absent"
	}
	for _, sibling := range fieldsOf(f.owner) {
		words[sibling.Name] = "`" + sibling.key + "`"
	}
	return translate(c[f.owner.PkgPath()][f.owner.Name()+"."+f.Name], words)
}

func translate(text string, words map[string]string) string {
	return word.ReplaceAllStringFunc(docLink.ReplaceAllString(text, "$1"), func(goWord string) string {
		if translated, ok := words[goWord]; ok {
			return translated
		}
		return goWord
	})
}

func docComment(text, indent string) string {
	text = strings.ReplaceAll(strings.TrimSpace(text), "*/", "* /")
	if text == "" {
		return ""
	}
	if !strings.Contains(text, "\n") {
		return indent + "/** " + text + " */\n"
	}
	var out strings.Builder
	out.WriteString(indent + "/**\n")
	for line := range strings.SplitSeq(text, "\n") {
		out.WriteString(strings.TrimRight(indent+" * "+line, " ") + "\n")
	}
	return out.String() + indent + " */\n"
}
