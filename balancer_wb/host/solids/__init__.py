"""Turn a document's shapes and meshes into parts that can be weighed, and note any doubts."""
