package table

import "rkdlab/core/internal/job"

// unzstd refuses, since the decoder would take the page too near its size limit.
func unzstd(*job.Job, []byte, int) ([]byte, error) { return nil, errNoZstd }
