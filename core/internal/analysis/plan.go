package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rkdlab/core/internal/effect"
	"rkdlab/core/internal/fit"
	"rkdlab/core/internal/local"
	"rkdlab/core/internal/method"
	"rkdlab/core/internal/method/cct"
	"rkdlab/core/internal/method/honest"
	"rkdlab/core/internal/method/paper"
	"rkdlab/core/internal/method/robust"
	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/spec"
	"rkdlab/core/internal/words"
)

// Methods lists those that a spec may name. The first is the default.
var Methods = []*method.Method{robust.Method, honest.Method, cct.Method, paper.Method}

// FindMethod returns the method with a name, or else the default.
func FindMethod(name string) *method.Method {
	return Methods[max(0, slices.IndexFunc(Methods, func(m *method.Method) bool { return m.Name == name }))]
}

// Choices returns, by key, the choices that come from a list in the code.
func Choices() map[string][]string {
	choices := map[string][]string{"effects": effect.Names(effect.BuiltIn), "kernel": local.KernelNames, "errors": {fit.HC3, fit.HC1}}
	for _, m := range Methods {
		choices["method"] = append(choices["method"], m.Name)
	}
	return choices
}

// Settings lists the keys of a spec, with all their choices and defaults.
func Settings() []spec.Setting {
	settings := spec.Settings()
	choices := Choices()
	for i, s := range settings {
		if offered := slices.Concat(s.Choices, choices[s.Key]); offered != nil {
			settings[i].Offer(offered)
		}
		if s.Key == "effects" {
			settings[i].Default = strings.Join(usualEffects(spec.Spec{}, effect.BuiltIn), ",")
		}
	}
	return settings
}

// Plan is a spec that is complete and checked, with what its names stand for.
type Plan struct {
	Spec    spec.Spec
	Method  *method.Method
	Effects []*effect.Effect
	// Units, if not nil, asks for each effect's Scores.
	Units *Units
	// Memory, if not nil, is shared with the job's other plans.
	Memory *fit.Memory
}

// NewPlan fills in a spec's defaults, even if it then refuses it.
func NewPlan(s spec.Spec, custom ...effect.Definition) (Plan, error) {
	p := Plan{Spec: s, Method: FindMethod(s.Method)}
	p.Spec.Fill(p.Method.Defaults)
	if p.Method.OwnErrors && p.Spec.Errors == fit.HC3 {
		p.Spec.Errors = ""
	}
	known := slices.Clone(effect.BuiltIn)
	for _, define := range custom {
		e, err := define(known)
		if err != nil {
			return p, err
		}
		known = append(known, e)
	}
	if len(p.Spec.Effects) == 0 {
		p.Spec.Effects = usualEffects(p.Spec, known)
	}
	p.Spec.Effects = withoutRepeats(p.Spec.Effects)
	for _, name := range p.Spec.Effects {
		if err := spec.CheckChoice("effects", name, effect.Names(known)); err != nil {
			return p, err
		}
		p.Effects = append(p.Effects, effect.Find(known, name))
	}
	return p, p.check()
}

// usualEffects leaves out the built-in effects that the design does not identify. A custom one is refused instead.
func usualEffects(s spec.Spec, known []*effect.Effect) (names []string) {
	for _, e := range known {
		if e.Usual && (e.Linear || !s.Fuzzy() || !slices.Contains(effect.BuiltIn, e)) {
			names = append(names, e.Name)
		}
	}
	return names
}

func withoutRepeats(names []string) (once []string) {
	for _, name := range names {
		if !slices.Contains(once, name) {
			once = append(once, name)
		}
	}
	return once
}

func (p Plan) check() error {
	s := p.Spec
	choices := Choices()
	badMethod := spec.CheckChoice("method", s.Method, choices["method"])
	badKernel := spec.CheckChoice("kernel", s.Kernel, choices["kernel"])
	if err := cmp.Or(s.Check(), badMethod, badKernel); err != nil {
		return err
	}
	if err := spec.CheckChoice("errors", cmp.Or(s.Errors, fit.HC3), choices["errors"]); err != nil {
		return err
	}
	for _, e := range p.Effects {
		if s.Fuzzy() && !e.Linear {
			cause := fmt.Sprintf("A fuzzy design identifies the %s effects, but not %s.", linearEffects(), e.Name)
			return notice.Refuse(notice.NotIdentified, cause, "Leave it out, or give the policy's slopes.", "effects")
		}
	}
	if p.Method.OwnErrors && s.Errors != "" {
		cause := fmt.Sprintf("The %s method has standard errors of its own.", p.Method.Name)
		return notice.Refuse(notice.NotForMethod, cause, "Leave this setting out, or use the robust or honest method.", "errors")
	}
	if p.Method.Refuse != nil {
		return p.Method.Refuse(s, p.Effects)
	}
	return nil
}

// linearEffects lists those that take covariates and fuzzy designs.
func linearEffects() string {
	linear := slices.DeleteFunc(slices.Clone(effect.BuiltIn), func(e *effect.Effect) bool { return !e.Linear })
	return words.List(effect.Names(linear), "and")
}
