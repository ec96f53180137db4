package formula

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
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
	{"≠", "!="}, {"≤", "<="}, {"≥", ">="}, {"−", "-"}, {"=", "=="}, {"%in%", "%in%"}, {"##", "##"},
}

// scan splits a formula into values, names and operators. An empty operator ends them.
func scan(text string) (tokens []*Node, err error) {
	var calls []string // for each open bracket, the function that it belongs to, or ""
	for at := 0; ; {
		rest := strings.TrimLeftFunc(text[at:], unicode.IsSpace)
		at = len(text) - len(rest)
		if rest == "" {
			return append(tokens, &Node{Kind: Operator, Start: at}), nil
		}
		call := ""
		if len(calls) > 0 {
			call = calls[len(calls)-1]
		}
		token, err := scanToken(rest, call)
		token.Start = at
		if err != nil {
			return nil, token.Place(err)
		}
		if token.IsOperator("(") {
			calls = append(calls, lastWord(tokens))
		} else if token.IsOperator(")") && len(calls) > 0 {
			calls = calls[:len(calls)-1]
		}
		tokens = append(tokens, token)
		at += len(token.Source)
	}
}

func lastWord(tokens []*Node) string {
	if len(tokens) == 0 || tokens[len(tokens)-1].Kind != Word {
		return ""
	}
	return tokens[len(tokens)-1].Text
}

// scanToken reads the token that starts a text, among the arguments of call if that is not "".
// With an error, it returns the part at fault.
func scanToken(text, call string) (*Node, error) {
	if date := datePattern.FindString(text); date != "" {
		return &Node{Kind: Date, Text: date, Source: date}, nil
	}
	if token := scanStataDate(text); token != nil {
		return token, nil
	}
	if plainPattern.MatchString(text) {
		return scanNumber(text, call)
	}
	if word := text[:wordLength(text)]; word != "" {
		return &Node{Kind: Word, Text: word, Source: word}, nil
	}
	if isQuote(text[0]) {
		return scanQuoted(text)
	}
	token := scanOperator(text)
	_, isInfix := precedence[token.Text]
	if isInfix || token.IsOperator("!", "(", ")", ",", ":", "#", "##") {
		return token, nil
	}
	remedy := cmp.Or(symbolAdvice[token.Text], "Put text in straight quotes, and an odd column name in backticks.")
	return token, notice.Refuse(notice.FormulaSyntax, words.Quote(token.Text)+" has no meaning in a formula.", remedy)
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

// listFunctions take numbers side by side, so that 18,100 is two. Only one such as 1,000 is in doubt.
var listFunctions = []string{"c", "inlist", "inrange", "between", "ifelse", "cond"}

func scanNumber(text, call string) (token *Node, err error) {
	inArguments := call != ""
	spelling := plainPattern.FindString(text)
	grouped := groupedPattern.FindString(text)
	isList := slices.Contains(listFunctions, call) && !strings.Contains(grouped, ",0")
	if grouped != "" && inArguments && !isList {
		return &Node{Source: grouped}, notice.Refuse(notice.FormulaAmbiguous, grouped+" could be one number or several.",
			fmt.Sprintf("Write %s or %s.", strings.ReplaceAll(grouped, ",", ""), strings.ReplaceAll(grouped, ",", ", ")))
	}
	if withCommas := commaPattern.FindString(text); withCommas != "" && !inArguments {
		spelling = withCommas
	}
	token = &Node{Kind: Number, Text: spelling, Source: spelling}
	token.Value, err = words.ReadNumber(spelling)
	if err == nil {
		return token, nil
	}
	refusal := notice.AsRefusal(err)
	code := notice.FormulaNumber
	if refusal.Code == notice.AmbiguousNumber {
		code = notice.FormulaAmbiguous
	}
	return token, notice.Refuse(code, refusal.Cause, refusal.Remedy)
}

// scanQuoted reads a text or a name in backticks. A quote inside is written twice.
func scanQuoted(text string) (*Node, error) {
	quote := text[:1]
	kind := Text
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
