package report_test

import "rkdlab/core/internal/reporttest"

const awkward = reporttest.Awkward

var made = reporttest.Made

func must[T any](value T, err error) T { return reporttest.Must(value, err) }
