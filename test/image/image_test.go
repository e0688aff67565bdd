//go:build image

// Package image tests the container image and the Compose file. `make test-image` runs it,
// as root, with Buildah: that needs no container engine.
package image

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/restockd/restock/test/testenv"
)

const secret = "5d1c9be04f7a4836b2e8d03a6c17f945"

// container is the image's files, and what it says about running them.
type container struct {
	t      *testing.T
	name   string
	Config struct {
		User            string
		Env             []string
		Entrypoint, Cmd []string
		Healthcheck     struct{ Test []string }
	}
	// settings are the variables and mounts of a deployment.
	settings []string
}

func TestImage(t *testing.T) {
	image := build(t)
	t.Run("it is closed without tokens", func(t *testing.T) {
		c := image.with(t, nil)
		if output, err := c.restock(c.Config.Cmd...).CombinedOutput(); err == nil || !strings.Contains(string(output), "is not loopback") {
			t.Errorf("got %v: %s", err, output)
		}
	})
	t.Run("on its own SQLite file", func(t *testing.T) {
		image.with(t, onLoopback(t, map[string]string{})).serveAndDrive()
	})
	t.Run("as the Compose file runs it", func(t *testing.T) {
		variables := onLoopback(t, composeVariables(t))
		variables["RESTOCK_STORE"] = testenv.Postgres(t).NewDatabase(t)
		c, secrets := image.with(t, variables), t.TempDir()
		path := variables["RESTOCK_AUTH_SECRET_FILE"]
		must(t, os.Chmod(secrets, 0o755))
		must(t, os.WriteFile(filepath.Join(secrets, filepath.Base(path)), []byte(secret), 0o444))
		c.settings = append(c.settings, "--volume", secrets+":"+filepath.Dir(path)+":ro")
		token := output(t, c.restock("token", "--fleet=north", "--role=planner"))
		c.settings = append(c.settings, "--env", "RESTOCK_TOKEN="+token)
		c.serveAndDrive()
	})
}

func build(t *testing.T) container {
	buildah, storage := testenv.Tool(t, "buildah"), t.TempDir()
	settings := filepath.Join(storage, "storage.conf")
	must(t, os.WriteFile(settings, fmt.Appendf(nil, "[storage]\ndriver = 'vfs'\ngraphroot = '%[1]s/graph'\nrunroot = '%[1]s/run'\n", storage), 0o600))
	for name, value := range map[string]string{"CONTAINERS_STORAGE_CONF": settings, "BUILDAH_ISOLATION": "chroot", "ENGINE": buildah, "IMAGE": "restock"} {
		t.Setenv(name, value)
	}
	output(t, exec.Command(filepath.Join(testenv.Root(t), "deploy", "image.sh")))
	var inspected struct{ Docker container }
	must(t, json.Unmarshal([]byte(output(t, exec.Command(buildah, "inspect", "--type=image", "restock"))), &inspected))
	c := inspected.Docker
	c.name = output(t, exec.Command(buildah, "from", "--pull-never", "restock"))
	return c
}

func composeVariables(t *testing.T) map[string]string {
	compose := exec.Command(testenv.Tool(t, "docker-compose"), "--file", filepath.Join(testenv.Root(t), "deploy", "compose.yaml"), "config", "--format=json")
	compose.Env = append(os.Environ(), "DATABASE_PASSWORD=unused", "AUTH_SECRET="+secret)
	var project struct {
		Services map[string]struct{ Environment map[string]string }
	}
	must(t, json.Unmarshal([]byte(output(t, compose)), &project))
	return project.Services["restock"].Environment
}

// onLoopback moves the ports, since the container shares this machine's network.
func onLoopback(t *testing.T, variables map[string]string) map[string]string {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer free.Close()
	address := free.Addr().String()
	maps.Copy(variables, map[string]string{"RESTOCK_LISTEN": address, "RESTOCK_SERVER": address, "RESTOCK_HTTP_LISTEN": "127.0.0.1:0"})
	return variables
}

func (c container) with(t *testing.T, variables map[string]string) container {
	c.t, c.settings = t, []string{"--volume", filepath.Join(testenv.Root(t), "examples") + ":/examples:ro"}
	for name, value := range variables {
		c.settings = append(c.settings, "--env", name+"="+value)
	}
	return c
}

func (c container) run(command ...string) *exec.Cmd {
	return exec.Command("buildah", slices.Concat([]string{"run"}, c.settings, []string{c.name, "--"}, command)...)
}

func (c container) restock(args ...string) *exec.Cmd {
	return c.run(slices.Concat(c.Config.Entrypoint, args)...)
}

func (c container) serveAndDrive() {
	t, healthCheck := c.t, c.Config.Healthcheck.Test[1:]
	if c.run(healthCheck...).Run() == nil {
		t.Error("it is healthy before it starts")
	}
	server := c.restock(c.Config.Cmd...)
	log, err := server.StderrPipe()
	must(t, err)
	must(t, server.Start())
	defer server.Wait()
	defer server.Process.Signal(syscall.SIGTERM)
	defer time.AfterFunc(time.Minute, func() { server.Process.Kill() }).Stop()
	for lines := bufio.NewScanner(log); lines.Scan() && !strings.Contains(lines.Text(), "listening"); {
		t.Log(lines.Text())
	}
	go io.Copy(io.Discard, log)

	output(t, c.run(healthCheck...))
	if owner := ownerOfLastDescendant(t, server.Process.Pid); owner == 0 {
		t.Error("the server runs as root")
	}
	output(t, c.restock("routes", "put", "/examples/paper.yaml"))
	if answer := output(t, c.restock("next", "--route=paper", "--customer=depot", "--json")); !strings.Contains(answer, "ACTION_START") {
		t.Errorf("got %s", answer)
	}
}

func ownerOfLastDescendant(t *testing.T, pid int) uint32 {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		var child int
		if children, _ := os.ReadFile(list); len(children) > 0 {
			fmt.Sscan(string(children), &child)
			return ownerOfLastDescendant(t, child)
		}
	}
	info, err := os.Stat(fmt.Sprint("/proc/", pid))
	must(t, err)
	return info.Sys().(*syscall.Stat_t).Uid
}

func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	text, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return strings.TrimSpace(string(text))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
