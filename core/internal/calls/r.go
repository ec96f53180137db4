package calls

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rkdlab/core"
	"rkdlab/core/internal/sample"
)

var (
	rName     = regexp.MustCompile(`^[A-Za-z][\w.]*$`)
	rReserved = regexp.MustCompile(`^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+_)$`)
)

// R reads every escape that strconv.Quote writes, so it can hold any name or text.
var rDialect = dialect{
	canName:  func(string) bool { return true },
	canQuote: func(string) bool { return true },
	quote:    strconv.Quote,
	refer: func(name string) string {
		if rName.MatchString(name) && !rReserved.MatchString(name) {
			return "d$" + name
		}
		return "d[[" + strconv.Quote(name) + "]]"
	},
	define:     "$1 <- $2",
	day:        func(iso string) string { return `as_days("` + iso + `")` },
	hasUnknown: true,
	forms: map[string]string{
		"log/1": "if_finite(log($1))", "exp/1": "if_finite(exp($1))", "sqrt/1": "if_finite(sqrt($1))",
		"abs/1": "abs($1)", "asinh/1": "asinh($1)", "floor/1": "floor($1)", "round/1": "round($1)", "round/2": "round($1, $2)",
		"log1p/1": "if_finite(log1p($1))", "log10/1": "if_finite(log10($1))", "log2/1": "if_finite(log2($1))",
		"ceiling/1": "ceiling($1)", "trunc/1": "trunc($1)", "sign/1": "sign($1)", "ifelse/3": "ifelse($1, $2, $3)", "none/0": "NA",
		"min/1": "pmin($1)", "max/1": "pmax($1)",
		"mean/1": "mean($1, na.rm = TRUE)", "sd/1": "sd($1, na.rm = TRUE)", "scale/1": "c(scale($1))",
		"finite/1": "if_finite($1)", "power/2": "if_finite($1 ^ $2 + 0 * $1 * $2)", // NA ^ 0 is 1 in R
		"missing/1": "is.na($1)", "present/1": "!is.na($1)", "indicator/1": "as.numeric($1)",
		"number/1": "as_number($1)", "days/1": "as_days($1)", "float/1": "as_float($1)",
	},
}

// rHelpers are defined in the scripts that use them. Each may use those before it.
var rHelpers = [][2]string{
	{"if_finite", `function(v) replace(v, !is.finite(v), NA)`},
	{"as_number", `function(v) if_finite(replace(as.numeric(if (is.factor(v)) as.character(v) else v), is.na(v), NA))`},
	{"unpacked", `function(d) { # each column of a matrix or a data frame stands alone, as in pair.a
  for (name in names(d)) if (is.data.frame(d[[name]]) || NCOL(d[[name]]) > 1) {
    parts <- unpacked(as.data.frame(d[[name]]))
    d[paste(name, if (is.null(colnames(d[[name]]))) seq_along(parts) else names(parts), sep = ".")] <- parts
  }
  d
}`},
	{"as_text", `function(v, missing = NULL) { v <- trimws(v, whitespace = "[\\h\\v]"); replace(v, v %in% missing, NA) }`},
	{"as_days", `function(v) if (is.numeric(v)) as.numeric(v) else as.numeric(as.Date(v) - as.Date("1960-01-01"))`},
	{"as_float", `function(v) if_finite(readBin(writeBin(as.numeric(v), raw(), size = 4), "double", length(v), size = 4))`},
	{"as_decimal", `function(v) { # the shortest decimal that gives each float
  float <- as_float(v)
  for (digits in 9:6) v <- ifelse(as_float(signif(float, digits)) == float, signif(float, digits), v)
  ifelse(float == floor(float), float, v)
}`},
	{"group_of", `function(...) { key <- do.call(paste, lapply(list(...), function(v) match(v, v))); match(key, unique(key)) }`},
	{"indicators", `function(v, base) outer(v, setdiff(v, v[base]), "==") + 0`},
	{"is_first", `function(v) as.character(v) == sort(unique(as.character(v)), method = "radix")[1]`},
	{"varying", `function(m) { keep <- which(apply(m, 2, sd) > 0); if (length(keep)) m[, keep, drop = FALSE] }`},
}

func rCall(r *core.Result) string {
	s := newScript(rDialect, r)
	q := s.request()
	keep := append([]string{"complete.cases(" + strings.Join(s.required, ", ") + ")"}, q.conditions...)
	body := slices.Concat(s.rInputs(), s.definitions, []string{
		"d <- d[which(" + strings.Join(keep, " & ") + "), ]",
		fmt.Sprintf("stopifnot(nrow(d) == %d) # the rows that RKD Lab used", r.Sample.Used),
		"summary(rdrobust(" + strings.Join(s.rArguments(q), ", ") + "), all = TRUE)",
	})
	code := strings.Join(body, "\n")
	for _, helper := range slices.Backward(rHelpers) {
		if strings.Contains(code, helper[0]+"(") || strings.Contains(code, ", "+helper[0]+")") {
			code = helper[0] + " <- " + helper[1] + "\n" + code
		}
	}
	lines := s.comments("#", "Written for rdrobust 4.0.0, and not run by RKD Lab.", "The file is in the data frame data, with these names.")
	return strings.Join(append(lines, "library(rdrobust)", code), "\n")
}

// rInputs gives each column the values that we read, whether it came from read.csv or from haven.
func (s *script) rInputs() []string {
	var names, numbers, lines []string
	for _, in := range s.inputs {
		names = append(names, in.name)
		variable := s.refer(in.name)
		switch {
		case sample.HoldsText(in.Kind):
			if in.Kind == sample.KindSpelled {
				lines = append(lines, "stopifnot(!is.numeric("+variable+"))")
			}
			arguments := variable
			if len(in.Missing) > 0 {
				arguments += ", " + rTexts(in.Missing)
			}
			lines = append(lines, variable+" <- as_text("+arguments+")")
		case in.Kind == sample.KindStataDays:
			lines = append(lines, variable+" <- as_days("+variable+")")
		case in.Kind == sample.KindFloat && in.isCounted:
			lines = append(lines, variable+" <- as_decimal(as_number("+variable+"))")
		case in.isNumber:
			numbers = append(numbers, in.name)
		}
	}
	frame := "as.data.frame(data)"
	if strings.Contains(strings.Join(names, ""), ".") {
		frame = "unpacked(" + frame + ")"
	}
	opening := []string{"d <- " + frame + "[" + rTexts(names) + "]"}
	if len(numbers) == len(names) {
		opening = append(opening, "d[] <- lapply(d, as_number)")
	} else if len(numbers) > 0 {
		opening = append(opening, "numbers <- "+rTexts(numbers), "d[numbers] <- lapply(d[numbers], as_number)")
	}
	return append(opening, lines...)
}

func rTexts(texts []string) string {
	var quoted []string
	for _, text := range texts {
		quoted = append(quoted, strconv.Quote(text))
	}
	return "c(" + strings.Join(quoted, ", ") + ")"
}

func (s *script) rArguments(q request) []string {
	arguments := []string{q.outcome, q.running}
	add := func(name, value string) {
		if value != "" {
			arguments = append(arguments, name+" = "+value)
		}
	}
	for _, option := range q.options {
		add(option[0], option[1])
	}
	add("kernel", s.quote(s.result.Spec.Kernel))
	add("fuzzy", q.treatment)
	if covariates := s.rCovariates(q); covariates != "" {
		add("covs", covariates)
		add("ginv.tol", "1e-10") // the default inverts rounding noise where a window lacks a category
	}
	if q.cluster != nil {
		add("cluster", "group_of("+strings.Join(q.cluster, ", ")+")")
	}
	add("weights", q.weights)
	return arguments
}

// rCovariates scales the numbers, so that a large one does not push the others under the tolerance.
func (s *script) rCovariates(q request) string {
	var terms []string
	for _, variable := range q.numbers {
		terms = append(terms, "scale("+variable+")")
	}
	for _, c := range q.categories {
		parts := strings.Join(c.parts, ", ")
		if c.base == "" {
			c.base = "is_first(paste(" + parts + `, sep = ", "))`
		}
		if len(c.parts) > 1 {
			parts = "group_of(" + parts + ")"
		}
		terms = append(terms, "indicators("+parts+", "+c.base+")")
	}
	if terms == nil {
		return ""
	}
	matrix := "cbind(" + strings.Join(terms, ", ") + ")"
	if s.result.Sample.Facts == nil {
		return "varying(" + matrix + ")"
	}
	return matrix
}
