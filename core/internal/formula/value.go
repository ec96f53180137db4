package formula

import "time"

// AsValue returns the node as a cell could spell it, which is how a column is compared with it.
func (n *Node) AsValue() string { return spelling(n) }

// IsDay reports whether a text is a date without a time.
func IsDay(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}
