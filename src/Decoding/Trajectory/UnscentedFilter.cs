using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BciPipeline.Numerics.LinearAlgebra;

namespace BciPipeline.Decoding.Trajectory;

/// <summary>
/// The square-root unscented Kalman filter (van der Merwe and Wan 2001) with α = 1, β = 2 and κ = 0, for as many models at
/// once as a vector has lanes. On a processor with narrower vectors, the runtime splits these. Not thread-safe.
/// </summary>
/// <remarks>
/// The sigma points give the six kinematics a Gaussian with the lower-triangular root M, whose top left corner is the
/// state's root S. The measurement is linear in those six, so its update is M ← M L⁻¹ with LᵀL = I + MᵀΛM, for
/// Λ = HᵀR⁻¹H. That is the usual update rearranged: it has no downdate, and its cost does not depend on the number of scores.
/// </remarks>
internal sealed class UnscentedFilter<T>(IReadOnlyList<StateModel> models)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int N = Kinematics.Linear, K = Kinematics.Count;

    private readonly Grid _transition = Gather(models, model => model.Transition);
    private readonly Grid _noiseRoot = Gather(models, model => model.NoiseRoot);
    private readonly Grid _startRoot = Gather(models, model => model.StartRoot);
    private readonly Grid _information = Gather(models, model => model.Information);
    private readonly Row _mean = Gather(models, model => new(1, K, model.Mean))[0];
    private readonly int[] _recoveries = new int[Vector512<T>.Count];
    private Row _state;
    private Grid _root, _work, _factor;

    /// <summary>
    /// For each lane, how often its root stopped being positive definite, or its state finite, and it started afresh.
    /// </summary>
    public IReadOnlyList<int> Recoveries => _recoveries;

    public void StartTrial() => (_state, _root) = (_mean, _startRoot);

    /// <summary>
    /// Replaces the six inputs, <paramref name="stride"/> apart in <paramref name="values"/>, by the estimates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<T> values, int stride)
    {
        Predict();
        Extend();
        Narrow();
        Shift(values, stride);
        Recover();
        (_state[4], _state[5]) = (Length(_state[0], _state[2]), Length(_state[1], _state[3]));
        for (var k = 0; k < K; k++)
        {
            _state[k].CopyTo(values[(k * stride)..]);
        }
    }

    /// <summary>z ← F z, and S ← the triangular root of [F S, Q^½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict()
    {
        var (z0, z1, z2, z3) = (_state[0], _state[1], _state[2], _state[3]);
        for (var i = 0; i < N; i++)
        {
            ref readonly var f = ref _transition[i];
            _state[i] = (f[0] * z0) + (f[1] * z1) + (f[2] * z2) + (f[3] * z3);
            for (var j = 0; j < N; j++)
            {
                _work[i][j] = (f[0] * _root[0][j]) + (f[1] * _root[1][j]) + (f[2] * _root[2][j]) + (f[3] * _root[3][j]);
                _work[i][N + j] = _noiseRoot[i][j];
            }
        }

        Triangulate(0, N);
    }

    /// <summary>Passes the sigma points z and z ± 2·S through distance and speed, which gives the last two rows of M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend()
    {
        for (var k = N; k < K; k++)
        {
            var (x, y, mean) = (_state[k - N], _state[k - 2], Vector512<T>.Zero);
            ref var rest = ref _work[k];
            for (var j = 0; j < N; j++)
            {
                var (dx, dy) = (_root[k - N][j] * Number(2), _root[k - 2][j] * Number(2));
                var (ahead, behind) = (Length(x + dx, y + dy), Length(x - dx, y - dy));
                (_root[k][j], rest[j]) = ((ahead - behind) * Number(0.25), (ahead + behind) * Number(0.5));
                mean += rest[j] * Number(0.25);
            }

            for (var j = 0; j < N; j++)
            {
                (rest[j], rest[N + j]) = ((rest[j] - mean) * Number(0.5), Vector512<T>.Zero);
            }

            (rest[N], _state[k]) = ((Length(x, y) - mean) * Number(Math.Sqrt(2)), mean);
        }

        Triangulate(N, K);
    }

    /// <summary>
    /// Fills a diagonal block of M with the triangular root of the same rows of the work space, by Gram-Schmidt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Triangulate(int first, int end)
    {
        for (var i = first; i < end; i++)
        {
            ref var pivot = ref _work[i];
            var square = Dot(pivot, pivot);
            _root[i][i] = Vector512.Sqrt(square);
            var inverse = Vector512<T>.One / (square + Number(1e-36));
            for (var j = i + 1; j < end; j++)
            {
                ref var row = ref _work[j];
                var share = Dot(row, pivot) * inverse;
                _root[j][i] = share * _root[i][i];
                for (var column = 0; column < 2 * N; column++)
                {
                    row[column] -= share * pivot[column];
                }
            }
        }
    }

    /// <summary>M ← M L⁻¹. Both are found from their last column to their first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow()
    {
        for (var j = 0; j < K; j++)
        {
            var (m0, m1, m2, m3, m4, m5) = (_root[0][j], _root[1][j], _root[2][j], _root[3][j], _root[4][j], _root[5][j]);
            ref var product = ref _work[j];
            for (var i = 0; i < K; i++)
            {
                ref readonly var row = ref _information[i];
                product[i] = (row[0] * m0) + (row[1] * m1) + (row[2] * m2) + ((row[3] * m3) + (row[4] * m4) + (row[5] * m5));
            }

            for (var i = 0; i <= j; i++)
            {
                ref var row = ref _work[i];
                _factor[j][i] = (row[0] * m0) + (row[1] * m1) + (row[2] * m2) + ((row[3] * m3) + (row[4] * m4) + (row[5] * m5));
            }
        }

        for (var j = K - 1; j >= 0; j--)
        {
            ref var lower = ref _factor[j];
            var inverse = Vector512<T>.One / Vector512.Sqrt(lower[j] + Vector512<T>.One);
            for (var i = 0; i < j; i++)
            {
                lower[i] *= inverse;
                Subtract(lower[i], lower, ref _factor[i], i + 1);
            }

            for (var i = j; i < K; i++)
            {
                Subtract(_root[i][j] *= inverse, lower, ref _root[i], j);
            }
        }
    }

    /// <summary>z ← z + M Mᵀ (b − Λ (ext − m)), for the input b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(ReadOnlySpan<T> values, int stride)
    {
        Row along = default;
        for (var i = 0; i < K; i++)
        {
            var surprise = Vector512.Create(values[(i * stride)..]);
            for (var j = 0; j < K; j++)
            {
                surprise -= _information[i][j] * (_state[j] - _mean[j]);
            }

            Subtract(-surprise, _root[i], ref along, N);
        }

        for (var i = 0; i < N; i++)
        {
            ref var row = ref _root[i];
            _state[i] += (row[0] * along[0]) + (row[1] * along[1]) + (row[2] * along[2]) + (row[3] * along[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recover()
    {
        var sound = Vector512<T>.AllBitsSet;
        for (var i = 0; i < N; i++)
        {
            var size = (_state[i] * _state[i]) + _root[i][i];
            sound &= Vector512.GreaterThan(_root[i][i], Vector512<T>.Zero) & Vector512.LessThan(size, Number(1e30));
        }

        var lost = (~sound).ExtractMostSignificantBits();
        if (lost == 0)
        {
            return;
        }

        for (var lane = 0; lane < Vector512<T>.Count; lane++)
        {
            _recoveries[lane] += (int)(lost >> lane) & 1;
        }

        for (var i = 0; i < N; i++)
        {
            _state[i] = Vector512.ConditionalSelect(sound, _state[i], _mean[i]);
            for (var j = 0; j <= i; j++)
            {
                _root[i][j] = Vector512.ConditionalSelect(sound, _root[i][j], _startRoot[i][j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Number(double value) => Vector512.Create(T.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Length(Vector512<T> x, Vector512<T> y) => Vector512.Sqrt((x * x) + (y * y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Dot(in Row x, in Row y) =>
        (x[0] * y[0]) + (x[1] * y[1]) + ((x[2] * y[2]) + (x[3] * y[3]))
        + ((x[4] * y[4]) + (x[5] * y[5]) + ((x[6] * y[6]) + (x[7] * y[7])));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(Vector512<T> factor, in Row x, ref Row destination, int count)
    {
        for (var i = 0; i < count; i++)
        {
            destination[i] -= factor * x[i];
        }
    }

    /// <summary>Spare lanes repeat the last model.</summary>
    private static Grid Gather(IReadOnlyList<StateModel> models, Func<StateModel, Matrix> part)
    {
        Grid grid = default;
        for (var lane = 0; lane < Vector512<T>.Count; lane++)
        {
            var matrix = part(models[Math.Min(lane, models.Count - 1)]);
            for (var i = 0; i < matrix.Values.Length; i++)
            {
                ref var cell = ref grid[i / matrix.Columns][i % matrix.Columns];
                cell = cell.WithElement(lane, T.CreateTruncating(matrix.Values[i]));
            }
        }

        return grid;
    }

    [InlineArray(2 * N)]
    private struct Row
    {
        private Vector512<T> _first;
    }

    [InlineArray(K)]
    private struct Grid
    {
        private Row _first;
    }
}
