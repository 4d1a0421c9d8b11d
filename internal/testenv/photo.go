package testenv

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math/rand/v2"
)

// Photo returns a baseline JPEG file of slopes, edges and grain.
func Photo(seed uint64, width, height int) []byte {
	r, picture := rand.New(rand.NewPCG(seed, 0)), image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			light := (x*x/900+y*y/700+x*y/500)%150 + r.IntN(24)
			picture.SetRGBA(x, y, color.RGBA{uint8(light + x%80), uint8(light + 30), uint8(light + y%70), 255})
		}
	}
	var file bytes.Buffer
	_ = jpeg.Encode(&file, picture, &jpeg.Options{Quality: 90}) // to memory
	return file.Bytes()
}
