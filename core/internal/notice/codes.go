package notice

// The codes of warnings, refusals and reasons are a promise. docs/reference.md lists them.
// Package engine declares those of the page's operations.

// An estimate has a warning. Each of these needs a place in ranking.
const (
	DroppedRows      = "dropped-rows"
	FileReading      = "file-reading"
	SuspectCode      = "suspect-code"
	MassPoints       = "mass-points"
	HeapedOutcome    = "heaped-outcome"
	NegativeOutcome  = "negative-outcome"
	SteepOutcome     = "steep-outcome"
	FewObservations  = "few-observations"
	FewClusters      = "few-clusters"
	WeakFirstStage   = "weak-first-stage"
	SlopeMismatch    = "slope-mismatch"
	DroppedCovariate = "dropped-covariate"
	PublishedBands   = "published-bands"
	NoCovariates     = "covariates-unused"
	Jump             = "jump"
	JumpAllowed      = "jump-allowed"
	ClusterOnRunning = "cluster-on-running"
	CellMeans        = "cell-means"
	SplitClusters    = "split-clusters"
	ManyCategories   = "many-categories"
	ModelSyntax      = "model-syntax"
	KinkMismatch     = "kink-mismatch"
	OtherKink        = "other-kink"
)

// LevelsDiffer warns that the groups of a schedule share its kinks, each at a level of its own.
const LevelsDiffer = "levels-differ"

// A file or a table is refused.
const (
	UnknownFormat   = "unknown-format"
	UnknownEncoding = "unknown-encoding"
	DamagedFile     = "damaged-file"
	EmptyTable      = "empty-table"
	UnclosedQuote   = "unclosed-quote"
	UnevenRows      = "uneven-rows"
	NoHeader        = "no-header"
	SecondHeader    = "second-header"
	UnalignedRows   = "unaligned-rows"
	UnknownSheet    = "unknown-sheet"
	UnknownColumn   = "unknown-column"
	AmbiguousColumn = "ambiguous-column"
	TooLarge        = "too-large"
)

// A spec or a study is refused, whatever the data.
const (
	MalformedSpec   = "malformed-spec"
	MalformedStudy  = "malformed-study"
	MalformedEffect = "malformed-effect"
	UnknownSetting  = "unknown-setting"
	MissingSetting  = "missing-setting"
	RepeatedSetting = "repeated-setting"
	UnknownChoice   = "unknown-choice"
	WrongType       = "wrong-type"
	AmbiguousNumber = "ambiguous-number"
	OutOfRange      = "out-of-range"
	NotForMethod    = "not-for-method"
	NotIdentified   = "not-identified"
	SameColumn      = "same-column"
	NoKink          = "no-kink"
)

// A formula or a condition is refused.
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

// A sample, or its split into groups, is refused.
const (
	NoRowsLeft     = "no-rows-left"
	NegativeWeight = "negative-weight"
	FarFromKink    = "far-from-kink"
	TooManyGroups  = "too-many-groups"
	GroupsAlike    = "groups-alike"
)

// The data allow no fit.
const (
	KinkOutside       = "kink-outside"
	ConstantColumn    = "constant-column"
	TooFewRows        = "too-few-rows"
	SingularFit       = "singular-fit"
	SingleCluster     = "single-cluster"
	TooManyCovariates = "too-many-covariates"
	AbsorbedRunning   = "absorbed-running"
	NoBandwidth       = "no-bandwidth"
	NoConvergence     = "no-convergence"
)

// A number is withheld. NegativeOutcome and WeakFirstStage are reasons as well as warnings.
const (
	NoScatter     = "no-scatter"
	OneSided      = "one-sided"
	InHeap        = "in-heap"
	HeapedJump    = "heaped-jump"
	NotFinite     = "not-finite"
	NotPositive   = "not-positive"
	LogArithmetic = "log-arithmetic"
)

// Two columns have no difference, or none for some effect or point.
const (
	NoResult          = "no-result"
	DifferentClusters = "different-clusters"
	UnsharedEffect    = "unshared-effect"
	DifferentGrids    = "different-grids"
	FewerPoints       = "fewer-points"
	SameFit           = "same-fit"
)

// ExtractDiffers refuses an extract of the data that does not repeat the result.
const ExtractDiffers = "extract-differs"

// A table is refused, or its style has a warning.
const (
	UnknownPanel   = "unknown-panel"
	MissingChecks  = "missing-checks"
	LaTeXCharacter = "latex-character"
	FewDecimals    = "few-decimals"
	UnusedName     = "unused-name"
)
