"""From the shapes and meshes of a document to parts that can be weighed, and the doubts left."""
