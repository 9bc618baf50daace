package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/contraction-methods/contraction/internal/kernel/proxy"
	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

// supervise listens where the connection file says, starts gonb on private
// sockets, and runs the proxy between the two until gonb ends.
func supervise(p *proxy.Proxy, connectionFile, gonb string, args []string) error {
	outer, err := wire.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	if p.Jupyter, err = wire.Listen(context.Background(), outer); err != nil {
		return fmt.Errorf("cannot listen for Jupyter: %w", err)
	}
	dir, err := socketFolder()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	// Only this user can enter the folder, so its messages need no signature.
	inner := wire.Connection{Transport: "ipc", IP: filepath.Join(dir, "s"), Shell: 1, Control: 2, Stdin: 3, IOPub: 4, Heartbeat: 5}
	innerFile := filepath.Join(dir, filepath.Base(connectionFile)) // gonb reads the kernel's id from the name
	if err := inner.Write(innerFile); err != nil {
		return err
	}

	// Stop is a signal to the process group, which ends a cell's compiler or
	// program. gonb survives it, and so must this process.
	if syscall.Getpgrp() != os.Getpid() {
		if err := syscall.Setpgid(0, 0); err != nil {
			return err
		}
	}
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	p.Interrupt = func() { _ = syscall.Kill(0, syscall.SIGINT) }

	wanted, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	cmd := exec.CommandContext(wanted, gonb, append([]string{"-kernel", innerFile}, args...)...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = os.Stdout, os.Stderr, 3*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	if err := cmd.Start(); err != nil {
		return cannotStart(gonb, err)
	}
	running, ended := context.WithCancel(context.Background())
	go func() { _ = cmd.Wait(); ended() }()
	if p.Gonb, err = wire.Dial(running, inner); err != nil {
		return fmt.Errorf("gonb did not start; set CONTRACTION_KERNEL_LOG=1 to see why: %w", err)
	}
	_ = os.RemoveAll(dir) // now, in case this process is killed
	return p.Serve(running)
}

// socketFolder makes a private folder whose path is short enough for a socket's.
func socketFolder() (string, error) {
	parent := os.TempDir()
	if len(parent) > 70 {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "kernel-")
}
