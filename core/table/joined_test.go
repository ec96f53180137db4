package table

import (
	"strings"
	"testing"
)

func TestASecondHeaderThatDiffersIsRefused(t *testing.T) {
	for _, rows := range []int{3, 300} {
		for _, c := range []struct{ header, row, second string }{
			{"y,x,g", "1,2,a", "\nx,y,g\n2,1,a"},
			{"y,x,g", "1,2,a", "\n\ng,y,x\na,1,2"},
			{"y,x,g", "1,2,a", "x,y,g\n2,1,a"},
			{"y,x,g", "1,2,a", "\ny,w,g\n2,1,a"},
			{"y,x,g", "1,2,a", "\npay,age,kind\n2,1,a"},
			{"y,x,g", "1,2,a", "\ny,g\n2,a"},
			{"y,x,g", "1,2,a", "\ny,w,x,g\n2,3,1,a"},
			{`"","y","x"`, `"1",1,2`, "\n\"\",\"x\",\"y\"\n\"1\",2,1"},
			{"y;x", "1;2", "\n\uFEFF\"x\";\"y\"\n2;1"},
			{"land,2019,2020", "a,1,2", "\nland,2020,2019\na,2,1"},
			{"  y   x", "1.5  20", "\n  x   y\n 20 1.5"},
		} {
			text := c.header + strings.Repeat("\n"+c.row, rows) + c.second + "\n"
			if _, err := Read(t.Context(), []byte(text), Options{}); refusal(err) != "second-header" {
				t.Errorf("%d rows, %q: %v", rows, c.second, err)
			}
		}
	}
	_, err := Read(t.Context(), []byte("y,x\n1,2\nx,y\n3,4\n"), Options{})
	if err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("the line is not named: %v", err)
	}
}

func TestOtherRowsOfTextAreNoSecondHeader(t *testing.T) {
	const rows = "1,2,a\n3,4,a\n5,6,b\n"
	for _, middle := range []string{
		"y,x,g", "\uFEFF\"y\",\"x\",\"g\"", "Y, X, G", "y,x,g\nkg,cm,kind", "Wave two,,",
		"refused,refused,c", "refused,unknown,a", "NA,NA,x",
	} {
		table, err := Read(t.Context(), []byte("y,x,g\n"+rows+middle+"\n"+rows), Options{})
		if err != nil || table.Rows != 7+strings.Count(middle, "\n") {
			t.Errorf("%q: %v", middle, err)
		}
	}
}
