package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"rkdlab/core/report"
	"rkdlab/core/simulate"
)

func simulateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "simulate --design NAME --n N [--samples R | --write FILE]", Args: cobra.NoArgs, DisableFlagsInUseLine: true,
		Short: "Measure bias and coverage on a design with known effects, or save one sample",
		Example: `  rkd simulate --design lee --n 2000 --samples 1000
  rkd simulate --design random-7 --method honest
  rkd simulate --design paper --n 100000 --write sample.csv`,
	}
	name := cmd.Flags().String("design", "",
		"The design's `name`: "+strings.Join(simulate.Names(), ", ")+", or random-1, random-2 and so on.")
	n := cmd.Flags().Int("n", 0, "The number of `rows` in a sample. A random design has its own by default.")
	samples := cmd.Flags().Int("samples", 200, "The `number` of samples.")
	path := cmd.Flags().String("write", "", "Save one sample to this CSV `file`, with columns x, y and b, and estimate nothing.")
	flags := addSpecFlags(cmd, "effects", "method", "order", "kernel", "bandwidth", "quantiles", "thresholds",
		"curvature", "curvatureScale", "jump", "level", "draws", "seed", "donut")
	format := addFormatFlag(cmd, "text", "json")
	cmd.RunE = func(*cobra.Command, []string) error {
		design, err := simulate.Lookup(*name)
		if err != nil {
			return err
		}
		*n = cmp.Or(*n, design.Rows())
		spec, err := flags.apply(design.Spec())
		if err != nil {
			return err
		}
		if *path != "" && cmd.Flags().Changed("samples") {
			return errors.New("give --samples to run a study or --write to save one sample, not both")
		}
		if *path != "" {
			defer clearProgress()
			return writeSample(cmd.Context(), design, *n, *cmp.Or(spec.Seed, new(int64(1))), *path)
		}
		summary, err := design.Run(cmd.Context(), spec, *n, *samples)
		if err != nil {
			return err
		}
		out, err := report.Simulation(summary, *format)
		return emit(cmd, out, err)
	}
	return cmd
}

func writeSample(ctx context.Context, design simulate.Design, n int, seed int64, path string) error {
	t, err := design.Sample(ctx, n, seed, 0)
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(t.WriteCSV(ctx, file, nil, nil), file.Close())
}
