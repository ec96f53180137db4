package report

import (
	"rkdlab/core"
	"rkdlab/core/internal/calls"
	"rkdlab/core/table"
)

// Call is code that asks another package for a Result's numbers. Its Language is "R" or "Stata", and Code is the script.
type Call = calls.Call

func rdrobustCalls(r *core.Result) []Call { return calls.Rdrobust(r) }

// Command returns the rkd command, for a POSIX shell, that estimates a spec on a file read with these options.
func Command(file string, options table.Options, spec core.Spec) string {
	return calls.Command(file, options, spec)
}

// PowerShellCommand is [Command] for PowerShell 7.3 or later. Earlier ones drop double quotes within a value.
func PowerShellCommand(file string, options table.Options, spec core.Spec) string {
	return calls.PowerShellCommand(file, options, spec)
}

// CompareCommand returns the rkd command that repeats a comparison, for each shell.
// If flags cannot spell the study, the command reads it from the file that studyFile names.
func CompareCommand(file string, options table.Options, c *core.Comparison) (posix, powerShell, studyFile string) {
	return calls.CompareCommand(file, options, c.Study, comparisonStem(c))
}
