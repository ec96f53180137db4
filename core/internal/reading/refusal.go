package reading

import (
	"strings"

	"rkdlab/core"
	"rkdlab/core/message"
)

// RefusalView is a refusal as a form shows it.
type RefusalView struct {
	// Code names its kind. It is empty if only the refusal's text was known.
	Code string `json:"code,omitempty"`
	// Settings holds the keys of the fields to correct, if it concerns any.
	Settings []string `json:"settings,omitempty"`
	// Message calls them by their labels.
	Message string `json:"message"`
}

// DescribeRefusal puts labels in place of a refusal's keys.
// One in a study's column marks no field, since the form holds the shared settings.
func DescribeRefusal(refusal *message.Refusal) RefusalView {
	v := RefusalView{Code: refusal.Code}
	labelled := *refusal
	labelled.Settings = nil
	for _, key := range refusal.Settings {
		label, isSetting := fieldLabel(key)
		labelled.Settings = append(labelled.Settings, label)
		if isSetting && refusal.Column == 0 {
			v.Settings = append(v.Settings, key)
		}
	}
	v.Message = labelled.Error()
	return v
}

// fieldLabel returns the key itself if the form has no label for it.
func fieldLabel(key string) (label string, isSetting bool) {
	if key == "by" {
		return "Split by", false
	}
	for _, setting := range core.Settings() {
		if setting.Key == key {
			return strings.TrimSuffix(setting.Field.Label, " (optional)"), true
		}
	}
	return key, false
}
