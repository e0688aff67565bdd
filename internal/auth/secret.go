package auth

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

const (
	minSecretBytes = 32 // RFC 7518, section 3.2: no shorter than the hash
	maxSecretBytes = 4096
	minVariety     = 8
	secretAdvice   = "make one with `openssl rand -hex 32`"
)

// ReadSecret reads a shared secret, without the white space around it, and refuses a weak one.
func ReadSecret(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("read the secret: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSecretBytes+1))
	if err != nil {
		return nil, fmt.Errorf("read the secret: %w", err)
	}
	secret := bytes.Trim(data, " \t\r\n")
	switch {
	case len(data) > maxSecretBytes:
		return nil, fmt.Errorf("%s is too large to be a secret: it has more than %d bytes", path, maxSecretBytes)
	case len(secret) < minSecretBytes:
		return nil, fmt.Errorf("the secret in %s is weak: it has %d bytes and needs %d; %s", path, len(secret), minSecretBytes, secretAdvice)
	case variety(secret) < minVariety:
		return nil, fmt.Errorf("the secret in %s is weak: it repeats a few characters; %s", path, secretAdvice)
	}
	return secret, nil
}

func variety(secret []byte) int {
	seen := make(map[byte]bool)
	for _, b := range secret {
		seen[b] = true
	}
	return len(seen)
}
