package policy

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Format is the newest format of policy file that this package writes and reads.
const Format = 2

// MaxBytes is the size of the largest policy file that is written or read.
const MaxBytes = 64 << 20

// A file is the magic, the format version, the body's length, the body (a
// PolicyFile message) and a CRC-32 of all that came before. Numbers are 32 bits,
// little-endian.
const (
	magic         = "RSTK"
	headerBytes   = len(magic) + 4 + 4
	checksumBytes = 4
	idBytes       = 12
)

// Encode returns the policy's file in the format that it was read from, or else in
// the oldest that holds it. One policy always gives the same bytes.
func (p *Policy) Encode() ([]byte, error) {
	if p.format == 1 || p.format == 0 && p.beyondFormat1() == "" {
		return p.EncodeFor(1)
	}
	return p.EncodeFor(Format)
}

// EncodeFor returns the policy's file for a reader that knows the formats up to
// newest; 0 means 1. Every format gives the same answers. If none of them can hold
// the policy, the error has the reason UPGRADE_REQUIRED.
func (p *Policy) EncodeFor(newest int) ([]byte, error) {
	if newest > 1 {
		data, err := frame(Format, p.packed())
		if err == nil {
			p.id.get(func() string { return digest(data[headerBytes : len(data)-checksumBytes]) })
		}
		return data, err
	}
	why := p.beyondFormat1()
	if why == "" {
		data, err := frame(1, p.message(asBands))
		if err == nil {
			return data, nil
		}
		why = err.Error()
	}
	return nil, fault.UpgradeRequired.Errorf("policy format 1 cannot hold route %q: %s; "+
		"upgrade to a client that reads format %d", p.file.RouteId, why, Format)
}

// ID names the policy by its content, and is the same whichever format it was read from.
func (p *Policy) ID() string {
	return p.id.get(func() string {
		// Only text that is not UTF-8 fails, and the bytes are written all the same.
		body, _ := proto.MarshalOptions{Deterministic: true}.Marshal(p.packed())
		return digest(body)
	})
}

func digest(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:idBytes])
}

// packed is the body of format 2, which leaves out an id that is the stop's position.
func (p *Policy) packed() *restockv1.PolicyFile {
	file := p.message(asCurves)
	for i, stop := range file.Stops {
		if stop.Id == strconv.Itoa(i+1) {
			stop.Id = ""
		}
	}
	return file
}

// beyondFormat1 says what a reader of format 1 would get wrong, or "" if nothing.
func (p *Policy) beyondFormat1() string {
	switch {
	case len(p.file.Compartments) > 0:
		return "it has compartments"
	case p.file.StartSite != "":
		return "its day starts at another site than the depot"
	}
	for i := range p.stops {
		if w := p.stops[i].ways; w.detour.tip != "" || w.roundTrip.tip != "" || w.hasErrands() {
			return "it unloads and loads at different sites"
		}
	}
	return ""
}

func frame(format uint32, file *restockv1.PolicyFile) ([]byte, error) {
	size := proto.Size(file)
	total := headerBytes + size + checksumBytes
	if total > MaxBytes {
		return nil, fmt.Errorf("the policy file would take %d bytes, and the limit is %d", total, MaxBytes)
	}
	data := append(make([]byte, 0, total), magic...)
	data = binary.LittleEndian.AppendUint32(data, format)
	data = binary.LittleEndian.AppendUint32(data, uint32(size))
	data, err := proto.MarshalOptions{Deterministic: true, UseCachedSize: true}.MarshalAppend(data, file)
	if err != nil {
		return nil, fmt.Errorf("encode the policy: %w", err)
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}
