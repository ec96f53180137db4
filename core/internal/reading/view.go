// Package reading puts results into words: what each effect shows, what qualifies that, and the views that the page displays.
package reading

import (
	"fmt"

	"rkdlab/core"
	"rkdlab/core/internal/calls"
)

// View is a Result in words, ready to show.
type View struct {
	// Answer is the mean effect in brief. It is absent if the Result has none, or withholds it.
	Answer *Answer `json:"answer,omitempty"`
	// Summary says what was estimated, and from how many rows.
	Summary string `json:"summary"`
	// Settings gives those that the summary leaves out, and the release.
	Settings string `json:"settings"`
	// Window describes the fit in the Result's plot.
	Window string `json:"window"`
	// FirstStage gives the treatment's fitted slopes, if there is a treatment.
	FirstStage string `json:"firstStage,omitempty"`
	// Effects follow the Result's, in order.
	Effects []EffectView `json:"effects"`
	// Warnings are those that concern every effect, critical or not.
	Warnings []string `json:"warnings"`
	// Critical repeats the warnings that change the answer, to be shown first and apart.
	Critical []string `json:"critical"`
	// Calls ask rdrobust for the same numbers, under the cct method.
	Calls []calls.Call `json:"calls,omitempty"`
	// Step is the units of the treatment that readings, rows and labels are for. A chart multiplies the Result's effects by it.
	Step float64 `json:"step"`
	// XLabel is the scatter's horizontal axis.
	XLabel string `json:"xLabel"`
	// YLabel is the scatter's vertical axis.
	YLabel string `json:"yLabel"`
	// TreatmentLabel is the first stage's vertical axis.
	TreatmentLabel string `json:"treatmentLabel,omitempty"`
	// Policy is the policy as its slopes state it, for a chart. It is absent if there is a treatment to plot instead.
	Policy *StatedPolicy `json:"policy,omitempty"`
	// IntervalLabel names the bins' intervals in a legend.
	IntervalLabel string `json:"intervalLabel"`
	// Captions are the parts of its figures' captions.
	Captions Captions `json:"captions"`
	// AboutBand answers "What is this?" for the band.
	AboutBand string `json:"aboutBand"`
	// AboutBandwidth answers "What is this?" for the bandwidth.
	AboutBandwidth string `json:"aboutBandwidth"`
	// Shift shows what the effects mean. It needs the distribution or the quantile effect.
	Shift *Shift `json:"shift,omitempty"`
	// Panels are those that its table can have.
	Panels []Panel `json:"panels"`
	// FileName is a stem for its files, such as weeks-at-wage-4575.
	FileName string `json:"fileName"`
}

const (
	aboutBand = "The band is built to hold the true effects at all the points at once, in %s of samples. " +
		"It is wider than each point's own interval, so you may scan it for where it excludes zero."
	aboutBandwidth = "The bandwidth is how far from the kink rows are used. " +
		"A wider one has more rows and less noise, but is more likely to mistake a smooth curve for a kink."
)

// Describe puts a Result into words.
func Describe(r *core.Result) View {
	r = reworded(r)
	s := r.Spec
	n := NamesOf(r)
	v := View{Summary: Summarise(r), Settings: OtherSettings(r, r.Version), Warnings: []string{}, Critical: []string{}}
	v.Answer = describeAnswer(r)
	v.Step = n.Step
	v.XLabel = n.Running.axis()
	v.YLabel = n.Outcome.axis()
	v.TreatmentLabel = n.Treatment.axis()
	v.Policy = statePolicy(r)
	v.IntervalLabel = Percent(s.Level) + " interval"
	v.Captions = describeFigures(r)
	v.AboutBand = fmt.Sprintf(aboutBand, Percent(s.Level))
	v.AboutBandwidth = aboutBandwidth
	v.Shift = describeShift(r)
	v.Panels = PanelsOf(Alone(r))
	v.FileName = Stem(s.Outcome, KinkStem(s))
	v.Window = fmt.Sprintf("Dots are means of neighbouring rows. The line is the fit behind the mean effect, within %s of the kink.",
		n.Running.Amount(Number(r.Plot.Bandwidth)))
	if len(s.Covariates) > 0 {
		v.Window += " It holds the covariates at their means."
	}
	f := r.FirstStage
	if f != nil {
		v.FirstStage = describeFirstStage(n.Treatment, f)
	}
	for _, w := range r.Warnings {
		if w.Critical {
			v.Critical = append(v.Critical, w.Message)
		}
		if len(w.Effects) == 0 {
			v.Warnings = append(v.Warnings, w.Message)
		}
	}
	for _, e := range r.Effects {
		e = PerStep(e, n.Step)
		view := describeEffect(r, e)
		view.Caption = effectCaption(r, e)
		d := newReader(r, e)
		view.setReading(d.read())
		view.Verdict, view.Found = d.verdict()
		v.Effects = append(v.Effects, view)
	}
	v.Calls = calls.Rdrobust(r)
	return v
}
