<question type="category"><category><text>$course$/top/{{ path }}</text></category></question>
