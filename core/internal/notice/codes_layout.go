package notice

// The codes of refusals of a text whose cells could land in the wrong columns.
const (
	SecondHeader  = "second-header"
	UnalignedRows = "unaligned-rows"
)
