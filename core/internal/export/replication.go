package export

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"rkdlab/core/internal/typeset"
)

// Replication is a study with all that came of it, and none of its data.
type Replication struct {
	Title, Version string
	// DataFile is a name, and SHA256 that file's hash.
	DataFile, SHA256 string
	Study            File
	Tables           []Table
	Figures          []Figure
}

// File is one file of a package.
type File struct {
	Name  string
	Bytes []byte
}

// Table is a file, with the commands that write it to standard output.
type Table struct {
	File
	Command, PowerShell string
}

// Figure is a file, with its caption.
type Figure struct {
	File
	Caption string
}

// Zip packs the files with a README, a script of the commands, and the hash as sha256sum reads it.
func (r Replication) Zip() ([]byte, error) {
	files := []File{{"README.txt", r.readme()}, {"run.sh", r.script()}, r.Study, {"data.sha256", r.hashLine()}}
	for _, t := range r.Tables {
		files = append(files, t.File)
	}
	for _, f := range r.Figures {
		files = append(files, f.File)
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = entry.Write(f.Bytes)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

func (r Replication) script() []byte {
	script := "#!/bin/sh\nset -e\n"
	for _, t := range r.Tables {
		script += t.Command + " > " + t.Name + "\n"
	}
	return []byte(script)
}

func (r Replication) hashLine() []byte {
	name := strings.NewReplacer(`\`, `\\`, "\n", `\n`).Replace(r.DataFile)
	line := r.SHA256 + "  " + name + "\n"
	if name != r.DataFile { // sha256sum marks a line with escapes so
		line = `\` + line
	}
	return []byte(line)
}

func (r Replication) readme() []byte {
	var out bytes.Buffer
	paragraph := func(format string, values ...any) {
		typeset.Paragraph(&out, fmt.Sprintf(format, values...))
		out.WriteByte('\n')
	}
	paragraph("%s", r.Title)
	paragraph("This package was made with RKD Lab %s, and holds no data. Put %s in this folder. Its SHA-256 must be", r.Version, r.DataFile)
	out.WriteString("    " + r.SHA256 + "\n\n")
	paragraph(`which "sha256sum -c data.sha256" checks. With the rkd command installed, "sh run.sh" then writes the tables again:`)
	for _, t := range r.Tables {
		fmt.Fprintf(&out, "    %s > %s\n", t.Command, t.Name)
	}
	out.WriteByte('\n')
	paragraph("In PowerShell 7.3 or later:")
	for _, t := range r.Tables {
		fmt.Fprintf(&out, "    %s > %s\n", t.PowerShell, t.Name)
	}
	out.WriteByte('\n')
	paragraph("The CSV file has every number in full, and its last digits may differ between machines. "+
		"To draw the figures again, open the data and then %s in the RKD Lab page.", r.Study.Name)
	for _, f := range r.Figures {
		paragraph("%s: %s", f.Name, cmp.Or(f.Caption, "A figure."))
	}
	return out.Bytes()
}
