namespace BciPipeline.Common;

/// <summary>Bad input that concerns one subject alone, so that a study could go on without them.</summary>
public sealed class SubjectException(string subject, string message, Exception? cause = null) : InputException(message, cause)
{
    public string Subject => subject;
}
