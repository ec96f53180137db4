package notice

// The codes of refusals and reasons, like those of warnings, are a promise. docs/reference.md lists them.
// The packages that read formulas and draw the sample declare their own.

// A file or a table is refused.
const (
	UnknownFormat   = "unknown-format"
	UnknownEncoding = "unknown-encoding"
	DamagedFile     = "damaged-file"
	EmptyTable      = "empty-table"
	UnclosedQuote   = "unclosed-quote"
	UnevenRows      = "uneven-rows"
	NoHeader        = "no-header"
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
