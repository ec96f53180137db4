package formula

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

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

const plainSymbols = "+-*/^<>&|!(),"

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
			return nil, token.Errorf("%w", err)
		}
		if token.isOperator("(") {
			inCall = append(inCall, len(tokens) > 0 && tokens[len(tokens)-1].Kind == Word)
		} else if token.isOperator(")") && len(inCall) > 0 {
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
	if strings.IndexByte("\"'`", text[0]) >= 0 {
		return scanQuoted(text)
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(text, symbol[0]) {
			return &Node{Kind: Operator, Text: symbol[1], Source: symbol[0]}, nil
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	token := &Node{Kind: Operator, Text: text[:size], Source: text[:size]}
	if !strings.Contains(plainSymbols, token.Text) {
		return token, fmt.Errorf("%s has no meaning in a formula: put text in straight quotes, and an odd column name in backticks", words.Quote(token.Text))
	}
	return token, nil
}

func scanNumber(text string, inArguments bool) (token *Node, err error) {
	spelling := plainPattern.FindString(text)
	if grouped := groupedPattern.FindString(text); grouped != "" && inArguments {
		return &Node{Source: grouped}, fmt.Errorf("%s could be one number or several: write %s or %s",
			grouped, strings.ReplaceAll(grouped, ",", ""), strings.ReplaceAll(grouped, ",", ", "))
	}
	if withCommas := commaPattern.FindString(text); withCommas != "" && !inArguments {
		spelling = withCommas
	}
	token = &Node{Kind: Number, Text: spelling, Source: spelling}
	token.Value, err = words.ReadNumber(spelling)
	return token, err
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
	return &Node{Source: text}, fmt.Errorf("the quote is not closed: add %s after the text", quote)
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
