using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BciPipeline.Numerics.Kernels;

public readonly unsafe struct Lanes128<T>(Vector128<T> value) : ILanes<Lanes128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> _value = value;

    static int ILanes<Lanes128<T>, T>.Count => Vector128<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> x, Lanes128<T> y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> x, Lanes128<T> y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes128<T> ILanes<Lanes128<T>, T>.Broadcast(T value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes128<T> ILanes<Lanes128<T>, T>.Load(T* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes128<T> ILanes<Lanes128<T>, T>.MultiplyAdd(Lanes128<T> x, Lanes128<T> y, Lanes128<T> addend) =>
        new(typeof(T) == typeof(float)
            ? Vector128.MultiplyAddEstimate(x._value.AsSingle(), y._value.AsSingle(), addend._value.AsSingle()).As<float, T>()
            : Vector128.MultiplyAddEstimate(x._value.AsDouble(), y._value.AsDouble(), addend._value.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _value.Store(destination);
}

public readonly unsafe struct Lanes256<T>(Vector256<T> value) : ILanes<Lanes256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> _value = value;

    static int ILanes<Lanes256<T>, T>.Count => Vector256<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> x, Lanes256<T> y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> x, Lanes256<T> y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes256<T> ILanes<Lanes256<T>, T>.Broadcast(T value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes256<T> ILanes<Lanes256<T>, T>.Load(T* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes256<T> ILanes<Lanes256<T>, T>.MultiplyAdd(Lanes256<T> x, Lanes256<T> y, Lanes256<T> addend) =>
        new(typeof(T) == typeof(float)
            ? Vector256.MultiplyAddEstimate(x._value.AsSingle(), y._value.AsSingle(), addend._value.AsSingle()).As<float, T>()
            : Vector256.MultiplyAddEstimate(x._value.AsDouble(), y._value.AsDouble(), addend._value.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _value.Store(destination);
}

public readonly unsafe struct Lanes512<T>(Vector512<T> value) : ILanes<Lanes512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> _value = value;

    static int ILanes<Lanes512<T>, T>.Count => Vector512<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> x, Lanes512<T> y) => new(x._value + y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> x, Lanes512<T> y) => new(x._value * y._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes512<T> ILanes<Lanes512<T>, T>.Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes512<T> ILanes<Lanes512<T>, T>.Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Lanes512<T> ILanes<Lanes512<T>, T>.MultiplyAdd(Lanes512<T> x, Lanes512<T> y, Lanes512<T> addend) =>
        new(typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(x._value.AsSingle(), y._value.AsSingle(), addend._value.AsSingle()).As<float, T>()
            : Vector512.MultiplyAddEstimate(x._value.AsDouble(), y._value.AsDouble(), addend._value.AsDouble()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => _value.Store(destination);
}
