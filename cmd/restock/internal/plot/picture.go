package plot

import (
	"bytes"
	"image/color"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/restockd/restock/internal/textfile"
)

// IsPicture reports whether a file's name ends in .png or .svg.
func IsPicture(path string) bool { return hasExtension(path, ".png") || hasExtension(path, ".svg") }

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// save draws on a white page, within its margins, and writes it in the format that the path ends in.
func save(path string, width, height vg.Length, paint func(draw.Canvas)) error {
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if hasExtension(path, ".png") {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	paint(draw.Crop(page, margin, -margin, margin, -margin))

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	picture := file.Bytes()
	if hasExtension(path, ".svg") {
		// Few readers have the font that the text was measured in; these have the same widths.
		picture = bytes.ReplaceAll(picture, []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;"))
	}
	return textfile.WriteFile(path, picture, 0o644)
}
