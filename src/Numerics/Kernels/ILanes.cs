namespace BciPipeline.Numerics.Kernels;

/// <summary>
/// A vector register of floats or doubles. A kernel that is generic over this is written once and compiled for each
/// width; <see cref="Lanes128{T}"/> is the portable one, which runs on any processor.
/// </summary>
public unsafe interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    static abstract TSelf Broadcast(T value);

    static abstract TSelf Load(T* source);

    /// <summary>this += x·y, fused where the processor can.</summary>
    void AddProduct(TSelf x, TSelf y);

    void Store(T* destination);
}
