package policy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// MaxBytes is the size of the largest policy file that is written or read.
const MaxBytes = 64 << 20

// A file is the magic, the format version, the body's length, the body (a
// PolicyFile message) and a CRC-32 of all that came before. Numbers are 32 bits,
// little-endian.
const (
	magic         = "RSTK"
	formatVersion = 1
	headerBytes   = len(magic) + 4 + 4
	checksumBytes = 4
)

// Encode returns the policy's file. One policy always gives the same bytes.
func (p *Policy) Encode() ([]byte, error) {
	size := proto.Size(p.file)
	total := headerBytes + size + checksumBytes
	if total > MaxBytes {
		return nil, fmt.Errorf("the policy file would take %d bytes; the limit is %d", total, MaxBytes)
	}
	data := append(make([]byte, 0, total), magic...)
	data = binary.LittleEndian.AppendUint32(data, formatVersion)
	data = binary.LittleEndian.AppendUint32(data, uint32(size))
	data, err := proto.MarshalOptions{Deterministic: true, UseCachedSize: true}.MarshalAppend(data, p.file)
	if err != nil {
		return nil, fmt.Errorf("encode the policy: %w", err)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// Decode reads a policy file, and refuses one that is cut, damaged or of a newer format.
func Decode(data []byte) (*Policy, error) {
	body, err := unframe(data)
	if err != nil {
		return nil, err
	}
	file := new(restockv1.PolicyFile)
	if err := proto.Unmarshal(body, file); err != nil {
		return nil, fmt.Errorf("the policy file is corrupted: %w", err)
	}
	p, err := New(file)
	if err != nil {
		return nil, fmt.Errorf("the policy file is corrupted: %w", err)
	}
	return p, nil
}

func unframe(data []byte) (body []byte, err error) {
	switch {
	case len(data) == 0:
		return nil, errors.New("the policy file is empty")
	case !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]):
		return nil, fmt.Errorf("not a policy file: it does not begin with %q", magic)
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("the policy file is larger than the limit of %d bytes", MaxBytes)
	case len(data) < headerBytes:
		return nil, fmt.Errorf("the policy file is cut short: %d bytes do not hold its header", len(data))
	}
	if version := binary.LittleEndian.Uint32(data[len(magic):]); version != formatVersion {
		return nil, fmt.Errorf("the policy file has format version %d, and this program reads version %d: "+
			"it is corrupted, or from a newer restock", version, formatVersion)
	}
	want := int64(binary.LittleEndian.Uint32(data[len(magic)+4:])) + int64(headerBytes+checksumBytes)
	switch have := int64(len(data)); {
	case have < want:
		return nil, fmt.Errorf("the policy file is cut short: it has %d of %d bytes", have, want)
	case have > want:
		return nil, fmt.Errorf("the policy file is corrupted: it has %d bytes, and its header says %d", have, want)
	}
	end := len(data) - checksumBytes
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errors.New("the policy file is corrupted: its checksum does not match")
	}
	return data[headerBytes:end], nil
}
