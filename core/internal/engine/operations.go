package engine

import (
	"context"
	"encoding/json"
	"reflect"

	"rkdlab/core/internal/sample"
)

// Operations holds all that the engine does, by name.
var Operations = map[string]Operation{
	"catalogue": define(catalogue),

	"read":     define(read),
	"example":  define(openExample),
	"close":    define(closeTable),
	"download": onTable(download),
	"checksum": onTable(checksum),
	"extract":  onTable(extract),

	"parse":          define(parse),
	"formula":        onTable(checkFormula),
	"covariateKinds": onTable(covariateKinds),
	"preview":        onTable(preview),

	"schedule":      onTable(readSchedules),
	"findSchedules": onTable(findSchedules),

	"estimate": onTable(estimate),
	"mean":     onTable(estimateMean),
	"describe": define(describe),
	"format":   define(format),

	"diagnose":        onTable(runChecks),
	"covariates":      onTable(checkCovariates),
	"methods":         onTable(compareMethods),
	"describeMethods": define(describeMethods),
	"formatChecks":    define(formatChecks),

	"parseStudy":         define(parseStudy),
	"makeStudy":          define(makeStudy),
	"compare":            onTable(compare),
	"describeComparison": define(describeComparison),
	"table":              define(paperTable),
	"previewTable":       define(previewTable),
	"package":            onTable(replicationPackage),

	"play":      define(play),
	"quantiles": define(playQuantiles),
	"stack":     define(stack),
}

// Operation is a function from a request to a reply, with the types of both.
type Operation struct {
	Request, Reply reflect.Type

	run func(ctx context.Context, c call, request []byte) (encoded, error)
}

// Nothing is the request or reply that has nothing to say.
type Nothing struct{}

// Written is a result, a table or the checks in some format.
type Written struct {
	Text string `json:"text"`
	// Warnings are about the writing, such as a character that LaTeX cannot set.
	Warnings []string `json:"warnings,omitempty"`
}

// Download is a file. Its bytes cross as they are, and not as JSON.
type Download struct {
	Bytes []byte `json:"bytes"`
}

// encoded is a reply as it crosses: JSON, or else raw bytes.
type encoded struct {
	data []byte
	raw  bool
}

func define[Request, Reply any](answer func(context.Context, call, Request) (*Reply, error)) Operation {
	run := func(ctx context.Context, c call, data []byte) (encoded, error) {
		var request Request
		if err := json.Unmarshal(data, &request); err != nil {
			return encoded{}, err
		}
		reply, err := answer(ctx, c, request)
		if err != nil {
			return encoded{}, err
		}
		return encode(reply)
	}
	return Operation{Request: reflect.TypeFor[Request](), Reply: reflect.TypeFor[Reply](), run: run}
}

// onTable defines an operation on the open table that its request names.
func onTable[Request interface{ tableID() int }, Reply any](answer func(context.Context, openTable, Request) (*Reply, error)) Operation {
	return define(func(ctx context.Context, c call, request Request) (*Reply, error) {
		d, err := c.engine.find(request.tableID())
		if err != nil {
			return nil, err
		}
		reply, err := answer(sample.Keeping(ctx, &c.engine.rows), openTable{d, c.host}, request)
		if _, closed := c.engine.find(request.tableID()); closed != nil { // the rows kept since then would hold it in memory
			c.engine.rows.Forget()
		}
		return reply, err
	})
}

func encode(reply any) (encoded, error) {
	if file, isFile := reply.(*Download); isFile {
		return encoded{data: file.Bytes, raw: true}, nil
	}
	data, err := json.Marshal(reply)
	return encoded{data: data}, err
}

func written(text []byte, err error) (*Written, error) {
	return &Written{Text: string(text)}, err
}
