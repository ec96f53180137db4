package engine

import (
	"fmt"
	"reflect"
	"testing"

	"rkdlab/core/table"
)

func offersFor(t *testing.T, text string, request FindSchedulesRequest) []Offer {
	t.Helper()
	data, err := table.Read(t.Context(), []byte(text), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var e Engine
	e.keep(0, data, nil)
	return ask[Offers](t, &e, "findSchedules", request).Offers
}

// cappedClaims has a floor at 1,000, and a cap at 6,000 that is higher by rise in the second state.
func cappedClaims(rise int) string {
	text := "wage,benefit,state\n"
	for i := range 500 {
		text += fmt.Sprintf("%d,%g,%s\n", 20*i, float64(min(max(20*i, 1000), 6000+i%2*rise))/25, []string{"Ohio", "New York"}[i%2])
	}
	return text
}

func TestAScheduleIsOfferedWithItsDesigns(t *testing.T) {
	offer := offersFor(t, cappedClaims(0), FindSchedulesRequest{})[0]
	if offer.Sentence != "benefit follows wage, with a floor at 1,000 and a cap at 6,000." || len(offer.Plot.Fit) != 4 {
		t.Errorf("got %q, with the corners %v", offer.Sentence, offer.Plot.Fit)
	}
	want := OfferedKink{At: 6000, Label: "Cap at 6,000", Texts: Texts{
		"running": {"wage"}, "treatment": {"benefit"}, "kink": {"6000"},
		"slopeLeft": {"0.04"}, "slopeRight": {"0"}, "where": {"wage > 1000"},
	}}
	if !reflect.DeepEqual(offer.Kinks[1], want) {
		t.Errorf("got %+v, want %+v", offer.Kinks[1], want)
	}
}

func TestCapsThatDifferByStateAreOfferedPooled(t *testing.T) {
	pooled := offersFor(t, cappedClaims(2000), FindSchedulesRequest{})[0].Pooled
	if pooled == nil || pooled.Label != "Pool the 2 states, each centred on its cap" {
		t.Errorf("got %+v", pooled)
	}
}

func TestUnsuitableDataGetNoOfferAndNoError(t *testing.T) {
	for _, text := range []string{"a\n1\n", "a,b\nx,y\nz,w\n", "a,b\n1,\n2,\n", "a,b\n1,2\n3,4\n"} {
		for _, request := range []FindSchedulesRequest{{}, {Running: "a"}, {Running: "a", Treatment: "b"}} {
			offers := offersFor(t, text, request)
			if offers == nil || len(offers) > 0 {
				t.Errorf("%q, %+v: got %v", text, request, offers)
			}
		}
	}
}
