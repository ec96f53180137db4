package engine

import (
	"context"

	"rkdlab/core"
	"rkdlab/core/diagnose"
	"rkdlab/core/internal/reading"
	"rkdlab/core/report"
)

func runChecks(ctx context.Context, t openTable, r SpecRequest) (*diagnose.Report, error) {
	return diagnose.Run(ctx, t.table, r.Spec)
}

// CovariateChecks are the checks of a spec's covariates alone.
type CovariateChecks struct {
	Checks []diagnose.Check `json:"checks,omitempty"`
}

func checkCovariates(ctx context.Context, t openTable, r SpecRequest) (*CovariateChecks, error) {
	checks, err := diagnose.Covariates(ctx, t.table, r.Spec)
	return &CovariateChecks{Checks: checks}, err
}

func compareMethods(ctx context.Context, t openTable, r SpecRequest) (*diagnose.Dependence, error) {
	return diagnose.Methods(ctx, t.table, r.Spec)
}

// DescribeMethodsRequest puts each method's mean effect into a result's names, units and step.
type DescribeMethodsRequest struct {
	Result     core.Result         `json:"result"`
	Dependence diagnose.Dependence `json:"dependence"`
}

// MethodsDescription follows the Dependence's methods, in order.
type MethodsDescription struct {
	Methods []reading.MethodView `json:"methods"`
}

func describeMethods(_ context.Context, _ call, r DescribeMethodsRequest) (*MethodsDescription, error) {
	return &MethodsDescription{Methods: reading.DescribeMethods(&r.Result, &r.Dependence)}, nil
}

// FormatChecksRequest writes the checks.
type FormatChecksRequest struct {
	Diagnosis diagnose.Report `json:"diagnosis"`
	Format    Format          `json:"format"`
	Style     core.TableStyle `json:"style,omitzero"`
}

func formatChecks(_ context.Context, _ call, r FormatChecksRequest) (*Written, error) {
	text, warnings, err := report.StyledChecks(&r.Diagnosis, string(r.Format), r.Style)
	return &Written{Text: string(text), Warnings: spelled(warnings)}, err
}
