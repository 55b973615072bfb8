using System.Text;

namespace BciPipeline.Reports.Charts;

internal static class Contours
{
    /// <summary>
    /// The closed outlines of where a field is at least <paramref name="level"/>, by marching squares, as an SVG path to be
    /// filled even-odd. Beyond its edge the field counts as lower. <paramref name="place"/> maps a row and column to pixels.
    /// </summary>
    public static string Above(double[,] field, double level, Func<double, double, (double X, double Y)> place)
    {
        var (rows, columns) = (field.GetLength(0), field.GetLength(1));
        var width = columns + 2;

        // Nodes are numbered row by row in the field with a border around it; steps go right, down, left and up.
        int[] steps = [1, width, -1, -width];
        var values = new double[(rows + 2) * width];
        Array.Fill(values, double.NegativeInfinity);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                values[(row + 1) * width + column + 1] = field[row, column];
            }
        }

        var path = new StringBuilder();
        var visited = new bool[values.Length];
        for (var start = 0; start < values.Length; start++)
        {
            if (visited[start] || values[start] < level || values[start + 1] >= level)
            {
                continue;
            }

            // Walks from one crossing to the next: a crossing is a node inside and the step that leads from it to one outside.
            var (node, step, command) = (start, 0, 'M');
            do
            {
                visited[node] |= step == 0;
                var (outside, ahead) = (node + steps[step], steps[(step + 1) % 4]);
                var share = (values[node] - level) / (values[node] - values[outside]);
                var (x, y) = place(
                    double.Lerp(node / width, outside / width, share) - 1, double.Lerp(node % width, outside % width, share) - 1);
                path.Append($"{command}{Canvas.R(x)} {Canvas.R(y)}");
                command = ' ';
                (node, step) = values[node + ahead] < level ? (node, (step + 1) % 4)
                    : values[outside + ahead] < level ? (node + ahead, step)
                    : (outside + ahead, (step + 3) % 4);
            }
            while (node != start || step != 0);
            path.Append('z');
        }

        return path.ToString();
    }
}
