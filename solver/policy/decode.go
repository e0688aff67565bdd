package policy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxParts bounds the messages and texts of a body in format 2, each of which can take
// a hundred times its two bytes. The largest route has fewer than half as many.
const maxParts = 200_000

// Decode reads a policy file, and refuses one that is cut, damaged or of a newer format.
func Decode(data []byte) (*Policy, error) {
	format, body, err := unframe(data)
	if err != nil {
		return nil, err
	}
	p, err := decodeBody(format, body)
	if err != nil {
		return nil, fmt.Errorf("the policy file is corrupted: %w", err)
	}
	return p, nil
}

func decodeBody(format int, body []byte) (*Policy, error) {
	file := new(restockv1.PolicyFile)
	if format > 1 && countParts(body, file.ProtoReflect().Descriptor()) > maxParts {
		return nil, fmt.Errorf("it has more than %d parts", maxParts)
	}
	if err := (proto.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(body, file); err != nil {
		return nil, err
	}
	for i, stop := range file.Stops {
		switch {
		case format == 1 && len(stop.ProceedCurves)+len(stop.OneTripCurves) > 0, format > 1 && len(stop.Proceed)+len(stop.OneTrip) > 0:
			return nil, fmt.Errorf("stops[%d]: its tables are not those of format %d", i, format)
		case format > 1 && stop.Id == "":
			stop.Id = strconv.Itoa(i + 1)
		}
	}
	p, err := New(file)
	if err != nil {
		return nil, err
	}
	if why := p.beyondFormat1(); format == 1 && why != "" {
		return nil, fmt.Errorf("it claims format 1, but %s", why)
	}
	if p.format = format; format == Format {
		p.id.get(func() string { return digest(body) })
	}
	return p, nil
}

// countParts stops at the first flaw, which it leaves for the parser to report.
func countParts(data []byte, message protoreflect.MessageDescriptor) (count int) {
	for len(data) > 0 {
		number, kind, size := protowire.ConsumeField(data)
		if size < 0 {
			break
		}
		if field := message.Fields().ByNumber(number); field != nil && kind == protowire.BytesType {
			if count++; field.Message() != nil {
				_, _, tag := protowire.ConsumeTag(data)
				inner, _ := protowire.ConsumeBytes(data[tag:])
				count += countParts(inner, field.Message())
			}
		}
		data = data[size:]
	}
	return count
}

func unframe(data []byte) (format int, body []byte, err error) {
	switch {
	case len(data) == 0:
		return 0, nil, errors.New("the policy file is empty")
	case !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]):
		return 0, nil, fmt.Errorf("not a policy file: it does not begin with %q", magic)
	case len(data) > MaxBytes:
		return 0, nil, fmt.Errorf("the policy file is larger than the limit of %d bytes", MaxBytes)
	case len(data) < headerBytes:
		return 0, nil, fmt.Errorf("the policy file is cut short: %d bytes do not hold its header", len(data))
	}
	version := binary.LittleEndian.Uint32(data[len(magic):])
	if version < 1 || version > Format {
		return 0, nil, fmt.Errorf("the policy file has format version %d, and this program reads up to version %d: "+
			"it is corrupted, or from a newer restock", version, Format)
	}
	want := int64(binary.LittleEndian.Uint32(data[len(magic)+4:])) + int64(headerBytes+checksumBytes)
	switch have := int64(len(data)); {
	case have < want:
		return 0, nil, fmt.Errorf("the policy file is cut short: it has %d of %d bytes", have, want)
	case have > want:
		return 0, nil, fmt.Errorf("the policy file is corrupted: it has %d bytes, and its header says %d", have, want)
	}
	end := len(data) - checksumBytes
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return 0, nil, errors.New("the policy file is corrupted: its checksum does not match")
	}
	return int(version), data[headerBytes:end], nil
}
