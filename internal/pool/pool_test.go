package pool_test

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"flexz/internal/pool"
)

func TestJobsComeBackInOrderHoweverTheyFinish(t *testing.T) {
	release := make(chan struct{})
	p := pool.New(2, func(job, _ int) {
		switch job {
		case 0:
			<-release
		case 9:
			close(release)
		}
	})
	for job := range 10 {
		p.Submit(job)
	}
	for job := range 10 {
		assert.Equal(t, job, p.Take())
	}
	assert.Zero(t, p.Len())
	assert.Zero(t, p.Unfinished())
	assert.False(t, p.Ready())
}

func TestAJobMayWaitForTheOneBeforeAndHasItsThreadAlone(t *testing.T) {
	const threads, jobs = 3, 200
	var inUse [threads]atomic.Bool
	turns := make([]chan struct{}, jobs+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	p := pool.New(threads, func(job, thread int) {
		assert.False(t, inUse[thread].Swap(true))
		<-turns[job]
		close(turns[job+1])
		inUse[thread].Store(false)
	})
	for job := range jobs {
		p.Submit(job)
	}
	assert.Equal(t, jobs, p.Unfinished())
	close(turns[0])
	for job := range jobs {
		assert.Equal(t, job, p.Take())
	}
}

func TestOneJobAtATimeKeepsToTheFirstThread(t *testing.T) {
	p := pool.New(4, func(_, thread int) { assert.Zero(t, thread) })
	for job := range 20 {
		p.Submit(job)
		p.Take()
	}
}

func TestEachRunsEveryJobOnceOnAThreadThatIsFree(t *testing.T) {
	for _, n := range []int{0, 1, 500} {
		var busy [3]atomic.Bool
		runs := make([]int, n)
		pool.Each(len(busy), n, func(job, thread int) {
			assert.False(t, busy[thread].Swap(true))
			runs[job]++
			runtime.Gosched()
			busy[thread].Store(false)
		})
		assert.Equal(t, slices.Repeat([]int{1}, n), runs)
	}
}
