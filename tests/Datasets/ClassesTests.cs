namespace BciPipeline.Datasets.Tests;

public sealed class ClassesTests
{
    [Theory]
    [InlineData("Fu\u0308\u00DFe", "füße")]
    [InlineData("E\u0301paule gauche", "épaule_gauche")]
    [InlineData("Правои\u0306", "правой")]
    [InlineData("\u0301x\u0301", "\u0301x\u0301")]
    public void ALabel_IsTheSame_HoweverItsAccentsAreStored(string label, string name) => Assert.Equal(name, Classes.Normalise(label));
}
