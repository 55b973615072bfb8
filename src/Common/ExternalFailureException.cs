namespace BciPipeline.Common;

/// <summary>Work that failed although the input was sound and the tool has no bug: a server refused, a training diverged.</summary>
public class ExternalFailureException(string message, Exception? cause = null) : Exception(message, cause);
