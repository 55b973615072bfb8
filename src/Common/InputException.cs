namespace BciPipeline.Common;

/// <summary>A fault that the user can cure. Its message names the file, the place and the cure, and is shown as it is.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
