package report

import (
	"reflect"
	"testing"
)

func TestARefusalsTextGivesItsFields(t *testing.T) {
	for text, want := range map[string]RefusalView{
		"draws: Too few: add some.":          {Settings: []string{"draws"}, Message: "Draws: Too few: add some."},
		"weights, draws: They clash.":        {Settings: []string{"weights", "draws"}, Message: "Weights, Draws: They clash."},
		"column 2: draws: Too few.":          {Message: "column 2: Draws: Too few."},
		"by: Too many groups.":               {Message: "Split by: Too many groups."},
		`The names "a, draws, b" clash: why`: {Message: `The names "a, draws, b" clash: why`},
		"column names: None.":                {Message: "column names: None."},
		"":                                   {},
	} {
		got := DescribeRefusal(text)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}
