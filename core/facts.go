package core

// Facts are what another program must know of the data to select the same rows and build the same terms.
type Facts struct {
	// Columns describes each column that the estimate reads, by name.
	Columns map[string]ColumnFacts `json:"columns"`
	// Bases gives the base of each covariate that is a category: a text or a number for each of a factor's arguments.
	Bases map[string][]string `json:"bases,omitempty"`
	// Constant names the covariates that have one value in all the rows used.
	Constant []string `json:"constant,omitempty"`
	// Grid counts the running variable's steps in one unit, such as 100 for cents, if rounding could break its ties.
	Grid int `json:"grid,omitempty"`
}

// ColumnFacts say how a column holds its values.
type ColumnFacts struct {
	// Kind is "number", "float" (single precision), "text", "spelled" (numbers that only their spelling tells apart),
	// "text-days" (dates without times), "stata-days" or "stata-times".
	Kind string `json:"kind"`
	// Unreadable is set if a column of numbers has a cell that is neither a finite number nor missing.
	Unreadable bool `json:"unreadable,omitempty"`
	// Missing lists the spellings of a missing cell in a column of text.
	Missing []string `json:"missing,omitempty"`
	// Texts lists the values of such a column that the settings name.
	Texts []string `json:"texts,omitempty"`
	// Numbers gives the stored numbers, in ascending order, that a value in the settings stands for, as a value label does.
	Numbers map[string][]float64 `json:"numbers,omitempty"`
}
