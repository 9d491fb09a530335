package org.nomarl.agents.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/** Creates one pass's tensors from arrays, in memory that the next pass reuses. */
public final class Tensors {
    /** Matrix kernels round differently at different alignments, which would make runs differ. */
    private static final int ALIGNMENT = 64;

    private final NDManager manager;
    private ByteBuffer memory = ByteBuffer.allocateDirect(0);

    Tensors(NDManager manager) {
        this.manager = manager;
    }

    void reuse() {
        memory.clear();
    }

    public NDArray of(float[] values, long... shape) {
        ByteBuffer bytes = take(values.length * Float.BYTES);
        bytes.asFloatBuffer().put(values);
        return manager.create(bytes, shape.length == 0 ? new Shape(values.length) : new Shape(shape), DataType.FLOAT32);
    }

    /** Wraps a constant for a loss. DJL's scalar operations free their operand before the backward pass reads it. */
    public static float[] read(NDArray tensor) {
        FloatBuffer view = view(tensor);
        float[] values = new float[view.remaining()];
        view.get(values);
        return values;
    }

    /** Returns a view of the tensor's memory, without copying. */
    static FloatBuffer view(NDArray tensor) {
        return tensor.toByteBuffer(true).asFloatBuffer();
    }

    private ByteBuffer take(int size) {
        int padded = (size / ALIGNMENT + 1) * ALIGNMENT;
        if (memory.remaining() < padded) {
            memory = ByteBuffer.allocateDirect(2 * (memory.capacity() + padded) + ALIGNMENT)
                    .alignedSlice(ALIGNMENT);
        }
        int start = memory.position();
        memory.position(start + padded);
        return memory.slice(start, size).order(ByteOrder.nativeOrder());
    }
}
