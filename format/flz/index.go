package flz

import (
	"io"

	"flexz/codec"
	"flexz/format/flz/internal/container"
	"flexz/format/flz/internal/decode"
	"flexz/format/flz/internal/salvage"
	"flexz/internal/stream"
)

// StartIndex ends the contents. What is written from here on is the archive's index, which
// a Reader checks and passes over. It is quick to decode at any level, and needs no base.
// Package tarflz keeps the list of a tar file's members there.
func (w *Writer) StartIndex() error {
	w.drainLast()
	w.inIndex, w.sequence = true, codec.Sequence{Recipe: w.plan.indexRecipe()}
	return w.failure()
}

// CopyIndex writes to dst the indexes of the size bytes of archives in src, if they have any.
// It decodes none of the contents. Of the options only MemoryLimit matters.
func CopyIndex(dst io.Writer, src io.ReaderAt, size int64, options Options) error {
	if err := options.Validate(); err != nil {
		return err
	}
	queue := decode.NewQueue(options.decoding())
	for b, err := range container.NewScanner(io.NewSectionReader(src, 0, size)).Blocks {
		if err == nil && b.Kind == container.Index {
			err = copyBlock(dst, src, b, queue)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func copyBlock(dst io.Writer, src io.ReaderAt, b container.Block, empty *decode.Queue) error {
	if err := empty.CheckMemory(b); err != nil {
		return err
	}
	empty.Submit(empty.NewJob(b), src)
	j := empty.Take()
	defer empty.Release(j)
	if j.Err != nil {
		return j.Err
	}
	_, err := stream.Write(dst, j.Text)
	return err
}

// RecoverIndex is CopyIndex for a damaged archive. It writes only bytes that a checksum proves,
// but gives no error if some are missing. It returns the least size that the contents can have.
func RecoverIndex(dst io.Writer, src io.ReaderAt, size int64, options Options) (leastSize int64, err error) {
	result, err := recoverFor(salvage.Index, dst, src, size, options)
	return result.Known, err
}
