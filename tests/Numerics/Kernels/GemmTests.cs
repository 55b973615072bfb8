using System.Numerics;
using BciPipeline.Numerics.Kernels;

namespace BciPipeline.Numerics.Tests.Kernels;

public class GemmTests
{
    [Fact]
    public void Product_MatchesThePlainLoop_AtEveryWidth()
    {
        Check<Lanes128<float>, float>();
        Check<Lanes256<float>, float>();
        Check<Lanes512<float>, float>();
        Check<Lanes128<double>, double>();
        Check<Lanes256<double>, double>();
        Check<Lanes512<double>, double>();
    }

    [Fact]
    public void Product_Throws_WhenASpanIsTooShort()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new MatrixView<float>(new float[5], 2, 3).Rows);
        Assert.Throws<ArgumentOutOfRangeException>(() => Gemm.Multiply<float>(new([1, 2], 2, 1), new([3], 1, 1), new float[1]));
    }

    // Small whole numbers make every sum exact, so the comparison is too.
    private static void Check<TLanes, T>()
        where TLanes : unmanaged, ILanes<TLanes, T>
        where T : unmanaged, INumber<T>
    {
        var random = new RandomStream(0, "gemm");
        T[] Fill(int count) => [.. Enumerable.Range(0, count).Select(_ => T.CreateChecked(random.NextIndex(9) - 4))];
        var shapes = Enumerable.Range(0, 100).Select(_ => (random.NextIndex(15), random.NextIndex(9), random.NextIndex(40)));
        foreach (var (m, k, n) in shapes.Append((250, 3, 5)).Append((7, 520, 33)))
        {
            var a = random.NextIndex(2) == 0
                ? new MatrixView<T>(Fill(m * k), m, k)
                : new MatrixView<T>(Fill(m * k), k, m).Transposed;
            var b = random.NextIndex(2) == 0
                ? new MatrixView<T>(Fill(k * n), k, n)
                : new MatrixView<T>(Fill(k * n), n, k).Transposed;
            var (stride, accumulate) = (n + random.NextIndex(3), random.NextIndex(2) == 0);
            var actual = Fill(m * stride);
            var expected = actual.ToArray();
            for (var cell = 0; cell < m * n; cell++)
            {
                var (i, j) = Math.DivRem(cell, n);
                var sum = accumulate ? expected[(i * stride) + j] : T.Zero;
                for (var p = 0; p < k; p++)
                {
                    sum += a.Values[(i * a.RowStride) + (p * a.ColumnStride)] * b.Values[(p * b.RowStride) + (j * b.ColumnStride)];
                }

                expected[(i * stride) + j] = sum;
            }

            Gemm.Run<TLanes, T>(a, b, actual, stride, accumulate);
            Assert.Equal(expected, actual);
        }
    }
}
