namespace BciPipeline.Common;

public static class Tool
{
    public const string Name = "bci-pipeline";

    public static string Version { get; } = typeof(Tool).Assembly.GetName().Version!.ToString(3);
}
