// Command rkd estimates regression kink designs, for scripts and replication packages.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"rkdlab/core"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt ends a blocked read too
	info, err := os.Stderr.Stat()
	if err == nil && info.Mode()&os.ModeCharDevice != 0 {
		ctx = core.WithProgress(ctx, showProgress())
	}
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (exit int) {
	root := &cobra.Command{
		Use:     "rkd",
		Short:   "Estimate a policy's effects from a kink in its schedule",
		Version: core.Version,
		Example: estimateExample,

		SilenceUsage: true, SilenceErrors: true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(scheduleCommand(), estimateCommand(), compareCommand(), diagnoseCommand(), simulateCommand())
	root.SetFlagErrorFunc(suggestFlag)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	clearProgress()
	exit = 1
	if errors.Is(err, context.Canceled) {
		exit = 130
		err = errors.New("interrupted")
	}
	_, _ = fmt.Fprintln(stderr, "rkd:", err) // there is nowhere else to report to
	return exit
}

// suggestFlag names the nearest setting to an unknown flag.
func suggestFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		unset := new(core.Spec).Set(unknown.GetSpecifiedName())
		if unset != nil {
			err = unset
		}
	}
	return fmt.Errorf("%w (%s --help lists the flags)", err, cmd.CommandPath())
}

// emit writes a finished report to standard output.
func emit(cmd *cobra.Command, report []byte, err error) error {
	if err != nil {
		return err
	}
	clearProgress()
	_, err = cmd.OutOrStdout().Write(report)
	return err
}
