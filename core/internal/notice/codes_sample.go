package notice

// The codes of refusals of a formula or a condition.
const (
	FormulaSyntax     = "formula-syntax"
	FormulaTooLarge   = "formula-too-large"
	FormulaNumber     = "formula-number"
	FormulaAmbiguous  = "formula-ambiguous-number"
	FormulaConstant   = "formula-uses-no-column"
	FormulaNotTaken   = "formula-not-taken"
	UnknownFunction   = "unknown-function"
	FunctionArguments = "function-arguments"
	MisplacedFactor   = "misplaced-factor"
	NotACondition     = "not-a-condition"
	NotADate          = "not-a-date"
	DateAsNumber      = "date-as-number"
	TextAsNumber      = "text-as-number"
	ValueNotHeld      = "value-not-held"
)

// The codes of refusals of a sample or of its split into groups.
const (
	NoRowsLeft     = "no-rows-left"
	NegativeWeight = "negative-weight"
	FarFromKink    = "far-from-kink"
	TooManyGroups  = "too-many-groups"
	GroupsAlike    = "groups-alike"
)
