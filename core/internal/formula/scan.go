package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"rkdlab/core/internal/notice"
	"rkdlab/core/internal/words"
)

var (
	datePattern    = regexp.MustCompile(`^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?`)
	plainPattern   = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?%?`)
	commaPattern   = regexp.MustCompile(`^\d[\d.]*(,\d[\d.]*)+%?`)
	groupedPattern = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?\b`)
)

// symbols maps each spelling to its operator. The longer spellings come first.
var symbols = [][2]string{
	{"==", "=="}, {"!=", "!="}, {"~=", "!="}, {"<>", "!="}, {"<=", "<="}, {">=", ">="}, {"&&", "&"}, {"||", "|"},
	{"≠", "!="}, {"≤", "<="}, {"≥", ">="}, {"−", "-"}, {"=", "=="},
}

// scan splits a formula into values, names and operators. An empty operator ends them.
func scan(text string) (tokens []*Node, err error) {
	var inCall []bool // for each open bracket, whether commas in it separate arguments
	for at := 0; ; {
		rest := strings.TrimLeftFunc(text[at:], unicode.IsSpace)
		at = len(text) - len(rest)
		if rest == "" {
			return append(tokens, &Node{Kind: Operator, Start: at}), nil
		}
		inArguments := len(inCall) > 0 && inCall[len(inCall)-1]
		token, err := scanToken(rest, inArguments)
		token.Start = at
		if err != nil {
			return nil, token.Place(err)
		}
		if token.IsOperator("(") {
			inCall = append(inCall, len(tokens) > 0 && tokens[len(tokens)-1].Kind == Word)
		} else if token.IsOperator(")") && len(inCall) > 0 {
			inCall = inCall[:len(inCall)-1]
		}
		tokens = append(tokens, token)
		at += len(token.Source)
	}
}

// scanToken reads the token that starts a text. With an error, it returns the part at fault.
func scanToken(text string, inArguments bool) (*Node, error) {
	if date := datePattern.FindString(text); date != "" {
		return &Node{Kind: Date, Text: date, Source: date}, nil
	}
	if plainPattern.MatchString(text) {
		return scanNumber(text, inArguments)
	}
	if word := text[:wordLength(text)]; word != "" {
		return &Node{Kind: Word, Text: word, Source: word}, nil
	}
	if isQuote(text[0]) {
		return scanQuoted(text)
	}
	token := scanOperator(text)
	if _, isInfix := precedence[token.Text]; !isInfix && !token.IsOperator("!", "(", ")", ",") {
		return token, notice.Refuse(notice.FormulaSyntax, words.Quote(token.Text)+" has no meaning in a formula.",
			"Put text in straight quotes, and an odd column name in backticks.")
	}
	return token, nil
}

func isQuote(c byte) bool { return c == '"' || c == '\'' || c == '`' }

// scanOperator reads the symbol that starts a text, or else its first character.
func scanOperator(text string) *Node {
	for _, symbol := range symbols {
		if strings.HasPrefix(text, symbol[0]) {
			return &Node{Kind: Operator, Text: symbol[1], Source: symbol[0]}
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return &Node{Kind: Operator, Text: text[:size], Source: text[:size]}
}

func scanNumber(text string, inArguments bool) (token *Node, err error) {
	spelling := plainPattern.FindString(text)
	if grouped := groupedPattern.FindString(text); grouped != "" && inArguments {
		return &Node{Source: grouped}, notice.Refuse(notice.FormulaAmbiguous, grouped+" could be one number or several.",
			fmt.Sprintf("Write %s or %s.", strings.ReplaceAll(grouped, ",", ""), strings.ReplaceAll(grouped, ",", ", ")))
	}
	if withCommas := commaPattern.FindString(text); withCommas != "" && !inArguments {
		spelling = withCommas
	}
	token = &Node{Kind: Number, Text: spelling, Source: spelling}
	token.Value, err = words.ReadNumber(spelling)
	if doubt, ok := errors.AsType[*words.AmbiguousError](err); ok {
		cause := fmt.Sprintf("%s could be %s or %s.", words.Quote(spelling), words.Exact(doubt.Thousands), words.Exact(doubt.Decimal))
		return token, notice.Refuse(notice.FormulaAmbiguous, cause, "Write the one that you mean.")
	}
	if err != nil {
		return token, notice.Refuse(notice.FormulaNumber, words.Quote(spelling)+" is not a number.", "Write one such as 1234.5.")
	}
	return token, nil
}

// scanQuoted reads a text or a name in backticks. A quote inside is written twice.
func scanQuoted(text string) (*Node, error) {
	quote, kind := text[:1], Text
	if quote == "`" {
		kind = Name
	}
	for at := 1; at < len(text); at++ {
		switch {
		case strings.HasPrefix(text[at:], quote+quote):
			at++
		case text[at] == text[0]:
			return &Node{Kind: kind, Text: strings.ReplaceAll(text[1:at], quote+quote, quote), Source: text[:at+1]}, nil
		}
	}
	return &Node{Source: text}, notice.Refuse(notice.FormulaSyntax, "The quote is not closed.", "Add "+quote+" after the text.")
}

// wordLength returns the length of the bare name that starts a text.
func wordLength(text string) int {
	if plainPattern.MatchString(text) {
		return 0
	}
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool {
		return r == '_' || r == '.' || unicode.In(r, unicode.Letter, unicode.Mark, unicode.Nd)
	}))
}
